/**
 * Avatica's calls, carried out on sessions. {@link dev.lockstep.server.internal.meta.SessionMeta}
 * is the entry point. Nothing here knows a web server, so it runs behind Lockstep's and behind
 * Apache's.
 */
package dev.lockstep.server.internal.meta;
