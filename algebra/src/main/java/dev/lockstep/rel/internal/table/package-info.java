/** What a declared table does with its rows and values: the dialect reads it, storage obeys it. */
package dev.lockstep.rel.internal.table;
