package dev.lockstep.dialect.internal.function;

import com.google.common.base.Splitter;
import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.CalciteLibraries;
import dev.lockstep.rel.internal.function.FunctionDescription;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/** Lists the functions that users can call, and helps those who call one that there is not. */
public final class FunctionNames {
  private static final int MOST_SUGGESTIONS = 3;
  private static final Supplier<List<FunctionDescription>> ALL =
      Suppliers.memoize(FunctionNames::load);

  /** Other systems' functions that we lack, and what to write instead. */
  private static final Map<String, String> LACKING =
      lacking(
          "TIME_WEIGHT: TWA(x) or TWAP(x, time)",
          "COUNTER_AGG GAUGE_AGG IRATE_RIGHT NUM_RESETS: IRATE(x), DIFF(x) or LAG(x) OVER (..)",
          "STATS_AGG: the statistic itself, such as STDDEV(x) or REGR_SLOPE(y, x)",
          "PERCENTILE_AGG TDIGEST UDDSKETCH: APPROX_QUANTILE(x, fraction)",
          "CANDLESTICK_AGG: FIRST, MAX, MIN and LAST",
          "STATE_AGG DURATION_IN: STATE_WINDOW(state) and _wduration",
          "APPROX_MOST_FREQUENT: MODE(x), or GROUP BY x ORDER BY COUNT(*) DESC",
          "ARRAY_SUM ARRAY_AVG ARRAY_COUNT ARRAY_CUM_SUM ARRAY_STDDEV DOT_PRODUCT: UNNEST and an aggregate",
          "DIM_LENGTH: CARDINALITY(array)",
          "ARRAY_SORT: SORT_ARRAY(array)",
          "MATMUL TRANSPOSE FLATTEN INSERTION_POINT SHIFT WITHIN_BOX WITHIN_RADIUS HAVERSINE_DIST_DEG: ",
          "GEO_DISTANCE_METERS GEO_WITHIN_RADIUS_LATLON MAKE_GEOHASH RND_GEOHASH NETMASK RND_IPV4: ",
          "TO_UUID RND_BIN RND_LONG256 RND_DOUBLE_ARRAY RND_DECIMAL BAR SPARKLINE: ",
          "ISORDERED: bool_and of a comparison with LAG in a subquery",
          "IS_END_OF_MONTH: DAY(time) = DAYS_IN_MONTH(time)",
          "CREATE_HYPERTABLE: the plain table, which needs no more",
          "SHA2: SHA256(x) or SHA512(x)",
          "TO_JSON: the text itself",
          "BITWISE_LEFT_SHIFT BITWISE_RIGHT_SHIFT BITWISE_RIGHT_SHIFT_ARITHMETIC: ",
          "SPOOKY_HASH_V2_32 SPOOKY_HASH_V2_64 XXHASH64 MURMUR3 TO_BASE64URL FROM_BASE64URL: ",
          "FORMAT PRINTF: || with TO_CHAR or ROUND",
          "EXTRACTVALUE XMLTRANSFORM EXISTSNODE SLEEP: ");

  /** Whole families that we lack. */
  private static final Pattern LACKING_FAMILY =
      Pattern.compile("(ST|MASK|AES|SM4|HMAC|(TO|FROM)_((BIG|LITTLE)_ENDIAN|IEEE754))_.*");

  private FunctionNames() {}

  private static Map<String, String> lacking(String... lines) {
    Map<String, String> advice = new HashMap<>();
    for (String line : lines) {
      String[] parts = line.split(": ", -1);
      Splitter.on(' ').split(parts[0]).forEach(name -> advice.put(name, parts[1]));
    }
    return advice;
  }

  /**
   * Returns the defined functions, and those others of Calcite's for which it has code, in the
   * order of their usual names.
   */
  public static List<FunctionDescription> all() {
    return ALL.get();
  }

  private static List<FunctionDescription> load() {
    List<FunctionDescription> all = new ArrayList<>(FunctionTable.descriptions());
    Set<String> names = new HashSet<>();
    all.forEach(function -> names.addAll(function.names()));
    for (SqlOperator operator :
        Iterables.concat(
            SqlStdOperatorTable.instance().getOperatorList(), CalciteLibraries.operators())) {
      if (operator instanceof SqlFunction
          && operator.getName().matches("[A-Z]\\w*")
          && hasCode(operator)
          && names.add(operator.getName())) {
        FunctionDescription.Kind kind =
            operator.isAggregator()
                ? FunctionDescription.Kind.AGGREGATE
                : FunctionDescription.Kind.SCALAR;
        all.add(
            FunctionDescription.of(kind, operator.getName() + "(...)", "As in Apache Calcite."));
      }
    }
    all.sort(Comparator.comparing(FunctionDescription::name));
    return List.copyOf(all);
  }

  private static boolean hasCode(SqlOperator operator) {
    return operator instanceof SqlAggFunction aggregate
        ? RexImpTable.INSTANCE.get(aggregate, false) != null
        : RexImpTable.INSTANCE.get(operator) != null;
  }

  /** Returns the fault in a call whose name is no function's, or else null. */
  public static @Nullable StatementException unknown(SqlCall call, SqlValidator validator) {
    if (!(call.getOperator() instanceof SqlUnresolvedFunction function)
        || !function.getNameAsId().isSimple()
        || !OperatorOverloads.of(function, validator).isEmpty()) {
      return null;
    }
    String name = function.getName().toUpperCase(Locale.ROOT);
    String advice = LACKING_FAMILY.matcher(name).matches() ? "" : LACKING.get(name);
    if (advice != null) {
      return new StatementException(
          call.getParserPosition(),
          name + " is not supported" + (advice.isEmpty() ? "" : "; use " + advice));
    }
    List<String> nearest = nearest(name);
    return new StatementException(
        call.getParserPosition(),
        "No function is named '"
            + function.getName()
            + "'; "
            + (nearest.isEmpty()
                ? "SHOW FUNCTIONS lists them"
                : "did you mean " + String.join(" or ", nearest) + "?"));
  }

  /** Returns the names with the fewest differences from one, or else those that contain it. */
  private static List<String> nearest(String name) {
    int most = name.length() < 5 ? 1 : name.length() < 9 ? 2 : 3;
    NavigableMap<Integer, SortedSet<String>> byDistance = new TreeMap<>();
    for (FunctionDescription function : all()) {
      for (String known : function.names()) {
        int distance =
            Math.abs(known.length() - name.length()) > most ? most + 1 : distance(name, known);
        if (distance <= most || (name.length() > 3 && known.contains(name))) {
          byDistance
              .computeIfAbsent(Math.min(distance, most + 1), key -> new TreeSet<>())
              .add(known);
        }
      }
    }
    return byDistance.isEmpty()
        ? List.of()
        : byDistance.firstEntry().getValue().stream().limit(MOST_SUGGESTIONS).toList();
  }

  /** Counts the letters to add, drop or change, and the neighbours to swap. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1;
        edits[i][j] =
            Ints.min(edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + change);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
