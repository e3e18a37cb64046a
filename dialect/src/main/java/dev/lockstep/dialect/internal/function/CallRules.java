package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.ScalarFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;

/** The functions and operators whose calls are typed and converted here rather than by Calcite. */
final class CallRules {
  private static final CallRules ALL = new CallRules();

  private final Map<String, FunctionCall.Rule> rules = new HashMap<>();
  private final List<FunctionDescription> spellings = new ArrayList<>();

  private CallRules() {
    for (ScalarFunction function : FunctionCatalog.scalars().values()) {
      if (function.description() != null) {
        refine(function, call -> call.bySignature(function));
      }
    }
    CastOperators.register(this);
    ComparisonOperators.register(this);
    ArithmeticOperators.register(this);
    ConditionalFunctions.register(this);
    CommonFunctions.register(this);
    TruncationFunctions.register(this);
    GapFillSpellings.register(this);
    CalendarFunctions.register(this);
    TimeConversions.register(this);
    ZoneSpellings.register(this);
    PeriodSpellings.register(this);
    ValueSpellings.register(this);
    RandomSpellings.register(this);
    DialectDifferences.register(this);
    PostgresFunctions.register(this);
  }

  /** Defines a function that has no kernel, since its rule makes calls of others of it. */
  void spelling(String heading, String summary, FunctionCall.Rule rule) {
    FunctionDescription description =
        FunctionDescription.of(FunctionDescription.Kind.SCALAR, heading, summary);
    spellings.add(description);
    add(description, rule);
  }

  /** Gives a function of the {@link FunctionCatalog} what its signature cannot say. */
  void refine(SqlOperator function, FunctionCall.Rule rule) {
    add(FunctionCatalog.describe(function.getName()), rule);
  }

  /** Gives a meaning to a sign or a keyword, whose operands the grammar has counted. */
  void operator(String name, FunctionCall.Rule rule) {
    rules.put(name, rule);
  }

  /**
   * Does what {@link #precede(FunctionCall.Rule, String...)} does, in the dialects with a switch.
   */
  void precede(Switch option, FunctionCall.Rule first, String... names) {
    precede(call -> call.has(option) ? first.apply(call) : null, names);
  }

  /** Lets a rule see some calls first. Those for which it returns null keep their meaning. */
  void precede(FunctionCall.Rule first, String... names) {
    for (String name : names) {
      FunctionCall.Rule usual = rules.getOrDefault(name, call -> null);
      rules.put(
          name,
          call -> {
            RexNode own = first.apply(call);
            return own == null ? usual.apply(call) : own;
          });
    }
  }

  private void add(FunctionDescription description, FunctionCall.Rule rule) {
    for (String name : description.names()) {
      rules.put(
          name,
          call -> {
            call.expect(description);
            return rule.apply(call);
          });
    }
  }

  static Set<String> names() {
    return ALL.rules.keySet();
  }

  static List<FunctionDescription> spellings() {
    return ALL.spellings;
  }

  static FunctionCall.@Nullable Rule find(SqlCall call) {
    SqlOperator operator = call.getOperator();
    SqlIdentifier name =
        operator instanceof SqlFunction function ? function.getSqlIdentifier() : null;
    boolean usersOwn = isUsersOwn(operator) || (name != null && !name.isSimple());
    return usersOwn || call.getFunctionQuantifier() != null
        ? null
        : ALL.rules.get(operator.getName().toUpperCase(Locale.ROOT));
  }

  /** Returns whether an operator is a function of a schema. */
  static boolean isUsersOwn(SqlOperator operator) {
    return operator instanceof SqlUserDefinedFunction
        || operator instanceof SqlUserDefinedAggFunction;
  }
}
