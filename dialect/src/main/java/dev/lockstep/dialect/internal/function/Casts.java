package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.ScalarFunctions;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Written casts, and the implicit ones that several functions share. */
final class Casts {
  private static final Pattern FRACTION = Pattern.compile(":\\d+\\.(\\d*[1-9])");

  private Casts() {}

  static void register(Map<String, Call.Rule> rules) {
    for (String name : List.of("CAST", "TRY_CAST", "SAFE_CAST")) {
      rules.put(name, Casts::written);
    }
  }

  private static @Nullable RexNode written(Call call) {
    RelDataType type;
    if (call.written(1) instanceof SqlDataTypeSpec spec) {
      type = spec.deriveType(call.validator());
    } else {
      type = call.types().createSqlIntervalType((SqlIntervalQualifier) call.written(1));
    }
    // Later steps of the validator read the target's type from the node.
    call.validator().setValidatedNodeType(call.written(1), type);
    RexNode term = call.operand(0, type);
    Category from = Terms.category(term);
    Category to = Category.of(type);
    if (call.size() > 2 || from == Category.OTHER || to == Category.OTHER) {
      return null;
    }
    if (from.isInterval() && to.isNumber()) {
      RexNode ratio = Arithmetic.ratio(call, term, unitOf(call, term.getType()), to);
      return call.cast(ratio, type);
    }
    if (from.isNumber() && to.isInterval()) {
      return from != Category.INTEGER && to == Category.DURATION
          ? Arithmetic.times(call, unitOf(call, type), term)
          : call.apply(type, SqlStdOperatorTable.MULTIPLY, unitOf(call, type), term);
    }
    if (!isPossible(from, to)) {
      throw call.error("Cannot cast " + describe(term.getType()) + " to " + describe(type));
    }
    return call.node().getKind() == SqlKind.SAFE_CAST
        ? call.apply(call.nullable(type), SqlLibraryOperators.SAFE_CAST, term)
        : convert(call, term, type);
  }

  private static RexNode unitOf(Terms terms, RelDataType interval) {
    return terms.interval(1, interval.getSqlTypeName().getEndUnit());
  }

  private static boolean isPossible(Category from, Category to) {
    if (from == to || to == Category.TEXT) {
      return true;
    }
    if (from == Category.TEXT) {
      return !to.isInterval();
    }
    return switch (to) {
      case BOOLEAN, INTEGER, DECIMAL, FLOAT ->
          from.isNumber() || from == Category.BOOLEAN || from == Category.TIMESTAMP;
      case TIMESTAMP ->
          from.isNumber()
              || from == Category.BOOLEAN
              || from == Category.DATE
              || from == Category.TIME;
      case DATE, TIME -> from == Category.TIMESTAMP;
      default -> false;
    };
  }

  /** Returns the dialect's cast, which may be one that never fails. */
  static RexNode convert(Terms terms, RexNode term, RelDataType type) {
    Category from = Terms.category(term);
    Category to = Category.of(type);
    boolean differs =
        from == Category.TEXT
            ? to != Category.TEXT
            : to == Category.INTEGER
                || to == Category.DECIMAL
                || (from == Category.FLOAT && to == Category.TEXT);
    if (!terms.has(Switch.LOOSE_TYPES) || !differs || RexLiteral.isNullLiteral(term)) {
      return terms.cast(term, type);
    }
    boolean mayBeNull = to != Category.TEXT && to != Category.INTEGER && to != Category.BOOLEAN;
    return terms.apply(mayBeNull ? terms.nullable(type) : type, ScalarFunctions.LOOSE_CAST, term);
  }

  /** Reads a function's argument as a time; in a loose dialect, text that is none gives NULL. */
  static RexNode readTime(Terms terms, RexNode term, RelDataType type) {
    return terms.has(Switch.LOOSE_TYPES) && Terms.category(term) == Category.TEXT
        ? terms.apply(terms.nullable(type), SqlLibraryOperators.SAFE_CAST, term)
        : terms.cast(term, type);
  }

  /**
   * Returns a term as a number, or null if it cannot be one.
   *
   * @param partner the type of the other operand, which text takes in a strict dialect
   */
  static @Nullable RexNode toNumber(Terms terms, RexNode term, @Nullable RelDataType partner) {
    Category category = Terms.category(term);
    if (category.isNumber()) {
      return term;
    }
    boolean loose = terms.has(Switch.LOOSE_TYPES);
    if (category == Category.TEXT || category == Category.UNTYPED) {
      boolean follows = !loose && partner != null && Category.of(partner) == Category.INTEGER;
      return convert(terms, term, terms.type(follows ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE));
    }
    return loose && (category == Category.BOOLEAN || category == Category.TIMESTAMP)
        ? terms.cast(term, SqlTypeName.BIGINT)
        : null;
  }

  /** Returns a term as a condition. In a loose dialect, every number but 0 is true. */
  static RexNode toCondition(Terms terms, RexNode term) {
    Category category = Terms.category(term);
    if (category == Category.BOOLEAN) {
      return term;
    }
    boolean convertible =
        category.isNumber() || category == Category.TEXT || category == Category.TIMESTAMP;
    if (category != Category.UNTYPED && !(convertible && terms.has(Switch.LOOSE_TYPES))) {
      throw terms.error("A condition must be BOOLEAN, not " + describe(term.getType()));
    }
    return convert(terms, term, terms.type(SqlTypeName.BOOLEAN));
  }

  /** Returns the narrowest type that holds the numbers of both. */
  static RelDataType widestNumber(Terms terms, RelDataType left, RelDataType right) {
    Category first = Category.of(left);
    Category second = Category.of(right);
    if (first == Category.FLOAT || second == Category.FLOAT) {
      boolean single = fitsReal(left) && fitsReal(right);
      return terms.type(single ? SqlTypeName.REAL : SqlTypeName.DOUBLE);
    }
    if (first == Category.INTEGER && second == Category.INTEGER) {
      RelDataType wider = left.getPrecision() >= right.getPrecision() ? left : right;
      boolean signed = SqlTypeName.INT_TYPES.contains(wider.getSqlTypeName());
      return terms.type(signed ? wider.getSqlTypeName() : SqlTypeName.BIGINT);
    }
    int most = LockstepTypeFactory.DECIMAL_DIGITS;
    int whole = Math.min(most, Math.max(wholeDigits(left), wholeDigits(right)));
    int scale = Math.min(most - whole, Math.max(scale(left), scale(right)));
    return terms.types().createSqlType(SqlTypeName.DECIMAL, whole + scale, scale);
  }

  private static boolean fitsReal(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case REAL, TINYINT, SMALLINT -> true;
      default -> false;
    };
  }

  private static int scale(RelDataType type) {
    return Math.max(0, type.getScale());
  }

  private static int wholeDigits(RelDataType type) {
    return type.getPrecision() - scale(type);
  }

  /** Returns the digits that a time written as text needs; 3 if the text is not known. */
  static int digitsOf(@Nullable String text) {
    Matcher fraction = FRACTION.matcher(text == null ? "" : text);
    return LockstepTypeFactory.storedDigits(fraction.find() ? fraction.group(1).length() : 0);
  }

  /** Names a type for a message. */
  static String describe(RelDataType type) {
    return switch (Category.of(type)) {
      case TEXT -> "VARCHAR";
      case DURATION -> "INTERVAL";
      case MONTHS -> "INTERVAL MONTH";
      default -> type.getSqlTypeName().getName();
    };
  }
}
