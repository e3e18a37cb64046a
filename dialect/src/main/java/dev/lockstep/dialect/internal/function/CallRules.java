package dev.lockstep.dialect.internal.function;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/** The functions and operators whose meaning is given here rather than by Calcite, by name. */
final class CallRules {
  private static final Map<String, FunctionCall.Rule> RULES = load();

  private CallRules() {}

  private static Map<String, FunctionCall.Rule> load() {
    Map<String, FunctionCall.Rule> rules = new HashMap<>();
    CastOperators.register(rules);
    ComparisonOperators.register(rules);
    ArithmeticOperators.register(rules);
    ConditionalFunctions.register(rules);
    CommonFunctions.register(rules);
    TruncationFunctions.register(rules);
    CalendarFunctions.register(rules);
    TimeConversions.register(rules);
    return Map.copyOf(rules);
  }

  static Set<String> names() {
    return RULES.keySet();
  }

  static FunctionCall.@Nullable Rule find(SqlCall call) {
    SqlOperator operator = call.getOperator();
    SqlIdentifier name =
        operator instanceof SqlFunction function ? function.getSqlIdentifier() : null;
    boolean usersOwn =
        operator instanceof SqlUserDefinedFunction || (name != null && !name.isSimple());
    return usersOwn || call.getFunctionQuantifier() != null
        ? null
        : RULES.get(operator.getName().toUpperCase(Locale.ROOT));
  }
}
