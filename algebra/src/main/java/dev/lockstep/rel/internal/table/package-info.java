/** What a declared table does with its rows and values: the dialect reads it, storage obeys it. */
@NullMarked
package dev.lockstep.rel.internal.table;

import org.jspecify.annotations.NullMarked;
