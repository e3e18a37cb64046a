package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.rel.internal.function.CalciteLibraries;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.SessionFunction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandTypeInference;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.jspecify.annotations.Nullable;

/**
 * Finds a function by name: among Calcite's standard ones, else among ours, else in the first of
 * Calcite's libraries that has it. A library is loaded when a name first gets that far.
 */
public final class FunctionTable implements SqlOperatorTable {

  private static final SqlOperandTypeInference PARAMETERS = FunctionTable::inferParameters;
  private static final Map<String, SqlOperator> OURS = standIns();

  private final Language language;

  public FunctionTable(Language language) {
    this.language = language;
  }

  /** Returns every function that is defined, in the order of their usual names. */
  public static List<FunctionDescription> descriptions() {
    return Stream.of(
            FunctionCatalog.descriptions(), CallRules.spellings(), AggregateSpellings.DESCRIPTIONS)
        .flatMap(List::stream)
        .sorted(Comparator.comparing(FunctionDescription::name))
        .toList();
  }

  /** Returns whether a name in upper case is that of an aggregate, apart from a schema's own. */
  public boolean hasAggregate(String name) {
    List<SqlOperator> found = new ArrayList<>();
    lookupOperatorOverloads(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlFunctionCategory.USER_DEFINED_FUNCTION,
        SqlSyntax.FUNCTION,
        found,
        SqlNameMatchers.withCaseSensitive(false));
    return FunctionCatalog.aggregates().containsKey(name)
        || found.stream().anyMatch(SqlOperator::isAggregator)
        || AggregateSpellings.DESCRIPTIONS.stream()
            .anyMatch(
                spelling ->
                    spelling.kind() == FunctionDescription.Kind.AGGREGATE
                        && spelling.names().contains(name));
  }

  /** Makes the operators that stand for our functions until {@link Convertlets} replaces them. */
  private static Map<String, SqlOperator> standIns() {
    Map<String, SqlOperator> operators = new HashMap<>();
    for (String name : CallRules.names()) {
      SqlBasicFunction function =
          SqlBasicFunction.create(name, ReturnTypes.ARG0, OperandTypes.VARIADIC)
              .withOperandTypeInference(PARAMETERS);
      boolean isClock = name.equals("NOW") || name.equals("TODAY");
      operators.put(name, isClock ? function.withSyntax(SqlSyntax.FUNCTION_ID) : function);
    }
    return Map.copyOf(operators);
  }

  /** Returns the operator that stands for one of our functions, or null if there is none. */
  static @Nullable SqlOperator ours(String name) {
    return OURS.get(name);
  }

  /** Returns whether an operator has no meaning but the one that its rule gives it. */
  static boolean isStandIn(SqlOperator operator) {
    return operator.getOperandTypeInference() == PARAMETERS;
  }

  /** Typing a call types its parameters too; this hands their types to the validator. */
  private static void inferParameters(
      SqlCallBinding binding, RelDataType result, RelDataType[] operands) {
    binding.getValidator().deriveType(binding.getScope(), binding.getCall());
    for (int i = 0; i < operands.length; i++) {
      RelDataType known = binding.getValidator().getValidatedNodeTypeIfKnown(binding.operand(i));
      operands[i] = known == null ? operands[i] : known;
    }
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    int before = found.size();
    if (found.stream().anyMatch(SessionFunction.class::isInstance)) {
      // The session knows better than Calcite what CURRENT_USER is.
      return;
    }
    String key = name.isSimple() ? name.getSimple().toUpperCase(Locale.ROOT) : "";
    SqlOperator ours = syntax.family == SqlSyntax.FUNCTION ? OURS.get(key) : null;
    // Without a category the validator asks whether a bare name is a call rather than a column.
    boolean bare = category == null && syntax == SqlSyntax.FUNCTION;
    if (ours != null && (key.equals("COALESCE") || key.equals("NULLIF"))) {
      found.add(ours);
      return;
    }
    SqlStdOperatorTable.instance().lookupOperatorOverloads(name, category, syntax, found, matcher);
    if (found.size() > before || (category != null && category.isTableFunction())) {
      return;
    }
    if (ours != null) {
      if (!bare || !key.equals("TODAY") || language.has(Switch.LOOSE_TYPES)) {
        found.add(ours);
      }
      return;
    }
    if (!bare && before == 0 && !key.isEmpty() && CalciteLibraries.offers(key)) {
      Iterator<SqlOperatorTable> libraries = CalciteLibraries.tables().iterator();
      while (found.isEmpty() && libraries.hasNext()) {
        libraries.next().lookupOperatorOverloads(name, category, syntax, found, matcher);
      }
    }
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    List<SqlOperator> all = new ArrayList<>(SqlStdOperatorTable.instance().getOperatorList());
    all.addAll(OURS.values());
    all.addAll(CalciteLibraries.operators());
    return all;
  }
}
