/**
 * The web server of {@code lockstep serve}, on Jetty 12: TLS, passwords, the health route and the
 * two serializations. {@link dev.lockstep.server.internal.http.AvaticaServer} is the entry point.
 */
package dev.lockstep.server.internal.http;
