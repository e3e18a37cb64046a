/** Makes the clusters of Lockstep's own plans, whose metadata needs no generated code. */
@NullMarked
package dev.lockstep.rel.internal.cluster;

import org.jspecify.annotations.NullMarked;
