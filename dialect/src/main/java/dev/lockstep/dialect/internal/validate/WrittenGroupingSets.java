package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Spells out ROLLUP and CUBE. Calcite's own drop the sets that repeat because a key does, and with
 * them their rows.
 */
final class WrittenGroupingSets {
  /** Beyond this many parts, the sets would be too long to write. */
  private static final int MAX_PARTS = 12;

  private WrittenGroupingSets() {}

  /** Returns the items of GROUP BY that stand for one of its items. */
  static Stream<SqlNode> of(SqlNode item) {
    return item.getKind() == SqlKind.CUBE && item instanceof SqlCall cube
        ? cube.getOperandList().stream()
            .map(part -> SqlStdOperatorTable.ROLLUP.createCall(cube.getParserPosition(), part))
        : Stream.of(spelledOut(item));
  }

  private static SqlNode spelledOut(SqlNode item) {
    if (!(item instanceof SqlCall call)) {
      return item;
    }
    List<SqlNode> parts = call.getOperandList();
    List<SqlNode> sets = new ArrayList<>();
    boolean mayRepeat = parts.size() > 1 && parts.size() <= MAX_PARTS;
    if (call.getKind() == SqlKind.GROUPING_SETS) {
      parts.forEach(part -> sets.add(spelledOut(part)));
    } else if (call.getKind() == SqlKind.ROLLUP && mayRepeat) {
      for (int count = parts.size(); count >= 0; count--) {
        sets.add(set(call, (1 << count) - 1));
      }
    } else if (call.getKind() == SqlKind.CUBE && mayRepeat) {
      for (int chosen = (1 << parts.size()) - 1; chosen >= 0; chosen--) {
        sets.add(set(call, chosen));
      }
    } else {
      return item;
    }
    return SqlStdOperatorTable.GROUPING_SETS.createCall(call.getParserPosition(), sets);
  }

  /** Returns the set of those parts of a call whose bits are chosen. */
  private static SqlNode set(SqlCall call, int chosen) {
    List<SqlNode> keys = new ArrayList<>();
    for (int i = 0; i < call.operandCount(); i++) {
      if ((chosen >> i & 1) != 0) {
        SqlNode part = SyntaxTrees.copy(call.operand(i));
        keys.addAll(
            part.getKind() == SqlKind.ROW ? ((SqlCall) part).getOperandList() : List.of(part));
      }
    }
    if (keys.isEmpty()) {
      return new SqlNodeList(call.getParserPosition());
    }
    return keys.size() == 1
        ? keys.get(0)
        : SqlStdOperatorTable.ROW.createCall(call.getParserPosition(), keys);
  }
}
