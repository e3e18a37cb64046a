/**
 * The catalog as PostgreSQL's tools query it: the tables of {@code pg_catalog} and {@code
 * information_schema}, and the functions that go with them. The engine plans and runs queries on
 * them as on any other table.
 */
package dev.lockstep.session.internal.system;
