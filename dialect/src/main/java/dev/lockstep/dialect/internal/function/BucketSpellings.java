package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.IntervalText;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;

/** Puts the arguments of TIME_BUCKET and DATE_BIN in order, and reads their text as durations. */
final class BucketSpellings {
  /** The function that says of its operand that it is a zone, and not an origin. */
  static final String ZONE = "$ZONE";

  private static final List<String> ORDER =
      List.of("bucket_width", "ts", "timezone", "origin", "offset");

  private BucketSpellings() {}

  static SqlCall rewrite(SqlCall call, Language language) {
    SqlOperator operator = call.getOperator();
    if (CallRules.find(call) == null) {
      return call;
    }
    if (!(operator.isName("TIME_BUCKET", false) || operator.isName("DATE_BIN", false))) {
      return Objects.requireNonNullElse(GapFillSpellings.rewrite(call, language), call);
    }
    List<SqlNode> operands = new ArrayList<>();
    Map<Integer, SqlNode> named = new TreeMap<>();
    for (SqlNode operand : call.getOperandList()) {
      if (operand.getKind() != SqlKind.ARGUMENT_ASSIGNMENT) {
        operands.add(operand);
        continue;
      }
      SqlIdentifier name = ((SqlCall) operand).operand(1);
      String word = name.getSimple().toLowerCase(Locale.ROOT);
      SqlNode value = ((SqlCall) operand).operand(0);
      if (!ORDER.contains(word)
          || named.put(ORDER.indexOf(word), meant(word, value, language)) != null) {
        throw new StatementException(
            name.getParserPosition(),
            "A bucket's arguments are named " + String.join(", ", ORDER) + ", each at most once");
      }
    }
    operands.addAll(named.values());
    if (!operands.isEmpty()) {
      operands.set(0, duration(operands.get(0), language));
    }
    return operator.createCall(call.getParserPosition(), operands);
  }

  private static SqlNode meant(String name, SqlNode value, Language language) {
    return switch (name) {
      case "offset" -> duration(value, language);
      case "timezone" ->
          Objects.requireNonNull(FunctionTable.ours(ZONE))
              .createCall(value.getParserPosition(), value);
      default -> value;
    };
  }

  static SqlNode duration(SqlNode node, Language language) {
    if (!(node instanceof SqlCharStringLiteral literal)) {
      return node;
    }
    String text = literal.getValueAs(String.class);
    // In one dialect, 1M is a month and not a minute.
    IntervalText interval = text.matches("\\d+[A-Z]") ? null : IntervalText.parse(text);
    return interval == null
        ? DurationLiteral.parse(text, node.getParserPosition(), language)
        : interval.toLiteral(node.getParserPosition());
  }
}
