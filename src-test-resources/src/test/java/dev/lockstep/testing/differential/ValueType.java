package dev.lockstep.testing.differential;

import java.util.List;

/** The types of drawn expressions. */
enum ValueType {
  INTEGER("INTEGER"),
  /** A multiple of a power of two, with which arithmetic is exact. */
  DOUBLE("DOUBLE"),
  /** A double such as 101.19, which is only copied, compared or put into statistics. */
  PRICE("DOUBLE"),
  DECIMAL("DECIMAL(9, 2)"),
  TEXT("VARCHAR"),
  BOOLEAN("BOOLEAN"),
  TIME(MarkedSql.spelled("TIMESTAMP", "TIMESTAMPTZ"));

  /** All types, the usual ones several times. */
  static final List<ValueType> WEIGHTED =
      List.of(
          INTEGER, INTEGER, INTEGER, INTEGER, DOUBLE, DOUBLE, PRICE, DECIMAL, DECIMAL, TEXT, TEXT,
          BOOLEAN, TIME, TIME);

  static final List<ValueType> NUMBERS = List.of(INTEGER, DOUBLE, DECIMAL);

  final String sql;

  ValueType(String sql) {
    this.sql = sql;
  }
}
