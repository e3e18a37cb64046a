/** What the logical nodes are made of, and how they write it into plans and read it back. */
@NullMarked
package dev.lockstep.rel.internal.node;

import org.jspecify.annotations.NullMarked;
