/**
 * The dialogue with one client, on one thread. {@link
 * dev.lockstep.postgres.internal.connection.ClientLogin} lets it in; {@link
 * dev.lockstep.postgres.internal.connection.ClientDialogue} then answers its messages. A parsed
 * statement is a {@code PreparedText}, one with its arguments is a {@code Portal}, and a {@code
 * PortalRunner} runs that. Settings and the transaction are in {@code ConnectionState}.
 */
package dev.lockstep.postgres.internal.connection;
