package dev.lockstep.dialect.internal.parser;

import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCollectionTypeNameSpec;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Names an unnamed select item as PostgreSQL does. Programs read results by these names. */
final class PostgresLabels {
  private static final Map<String, String> TYPE_NAMES =
      Map.of(
          "boolean",
          "bool",
          "smallint",
          "int2",
          "integer",
          "int4",
          "bigint",
          "int8",
          "real",
          "float4",
          "double",
          "float8",
          "decimal",
          "numeric",
          "varchar",
          "text",
          "varbinary",
          "bytea");

  private PostgresLabels() {}

  static String of(SqlNode item) {
    String name = ownName(item);
    if (name != null) {
      return name;
    }
    if (item.getKind() == SqlKind.CAST
        && ((SqlCall) item).operand(1) instanceof SqlDataTypeSpec type) {
      String written =
          Util.last(
                  (type.getTypeNameSpec() instanceof SqlCollectionTypeNameSpec array
                          ? array.getElementTypeName()
                          : type.getTypeNameSpec())
                      .getTypeName()
                      .names)
              .toLowerCase(Locale.ROOT);
      return TYPE_NAMES.getOrDefault(written, written);
    }
    return item instanceof SqlCase ? "case" : "?column?";
  }

  /** Returns the name of the column or function that gives an item its value, if one does. */
  private static @Nullable String ownName(@Nullable SqlNode item) {
    if (item instanceof SqlIdentifier name) {
      return name.isStar() ? null : Util.last(name.names);
    }
    if (!(item instanceof SqlCall call)) {
      return null;
    }
    return switch (call.getKind()) {
      case CAST, FILTER, OVER, WITHIN_GROUP, IGNORE_NULLS, RESPECT_NULLS, ITEM ->
          ownName(call.operand(0));
      case DOT -> ownName(call.operand(1));
      case CASE -> ownName(((SqlCase) call).getElseOperand());
      case SELECT -> ownName(((SqlSelect) call).getSelectList().get(0));
      case ORDER_BY -> ownName(call.operand(0));
      case AS -> ownName(call.operand(1));
      case EXISTS, ROW -> call.getKind().lowerName;
      case ARRAY_VALUE_CONSTRUCTOR, ARRAY_QUERY_CONSTRUCTOR -> "array";
      default ->
          call.getOperator() instanceof SqlFunction function && !InfixOperator.standsFor(function)
              ? function.getName().toLowerCase(Locale.ROOT)
              : null;
    };
  }
}
