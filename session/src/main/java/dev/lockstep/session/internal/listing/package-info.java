/** Descriptions of the catalog, for SHOW and DESCRIBE and for tools. */
package dev.lockstep.session.internal.listing;
