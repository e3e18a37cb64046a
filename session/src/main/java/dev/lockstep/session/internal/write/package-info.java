/** The commands that make, fill, change and remove tables, views and databases. */
package dev.lockstep.session.internal.write;
