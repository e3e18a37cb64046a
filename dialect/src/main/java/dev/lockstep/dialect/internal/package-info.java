/**
 * From SQL text to logical plans. This package has the settings that all the others read.
 *
 * <p>A query goes through {@code parser}, {@code validate} and {@code convert}, whose {@link
 * dev.lockstep.dialect.internal.convert.QueryTranslator} is the place to start. Each area of the
 * language has its part of all three stages in one package: {@code join}, {@code window}, {@code
 * over}, {@code subquery} and {@code function}. They share {@code syntax} and {@code scope}. Other
 * statements than queries are read by {@code statement}.
 */
package dev.lockstep.dialect.internal;
