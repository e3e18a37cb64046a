package dev.lockstep.dialect.internal.validate;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;

/**
 * Finds the select items that ORDER BY names or numbers. Calcite puts a copy of the item in the
 * key's place and then searches for it again, which fails for some items and is slow for many.
 */
public final class OrderKeys {
  private static final Set<SqlKind> DIRECTIONS =
      Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST);

  private OrderKeys() {}

  /** Returns an item of ORDER BY without its direction. */
  public static SqlNode key(SqlNode item) {
    return item.isA(DIRECTIONS) ? key(((SqlCall) item).operand(0)) : item;
  }

  /** Returns the index of the one column of a row that a key stands for, or -1. */
  public static int column(SqlNode key, RelDataType row) {
    if (key instanceof SqlNumericLiteral number && number.isInteger()) {
      int ordinal = (int) number.getValueAs(BigDecimal.class).doubleValue();
      return ordinal >= 1 && ordinal <= row.getFieldCount() ? ordinal - 1 : -1;
    }
    if (key instanceof SqlIdentifier name && name.isSimple()) {
      List<RelDataTypeField> named =
          row.getFieldList().stream()
              .filter(field -> field.getName().equalsIgnoreCase(name.getSimple()))
              .toList();
      return named.size() == 1 ? named.get(0).getIndex() : -1;
    }
    return -1;
  }
}
