/**
 * Carries a whole Lockstep statement through a host's parser, validator and planner as one node, so
 * that it keeps its digits and its zone. Start at {@code RoutingParser}.
 */
@NullMarked
package dev.lockstep.jdbc.internal.host;

import org.jspecify.annotations.NullMarked;
