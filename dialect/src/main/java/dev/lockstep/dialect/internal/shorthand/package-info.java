/**
 * The short ways in which DuckDB, QuestDB and IoTDB let a query be written: the options of a star,
 * COLUMNS, reuse of an alias, GROUP BY ALL, ORDER BY ALL, BY NAME, PIVOT and macros. Each is
 * spelled out as plain SQL, by the parser if the text is enough, and else once the columns of FROM
 * are known.
 */
package dev.lockstep.dialect.internal.shorthand;
