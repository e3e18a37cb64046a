package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.List;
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
final class CastOperators {
  private static final Pattern FRACTION = Pattern.compile(":\\d+\\.(\\d*[1-9])");

  private CastOperators() {}

  static void register(CallRules rules) {
    for (String name : List.of("CAST", "TRY_CAST", "SAFE_CAST")) {
      rules.operator(name, CastOperators::written);
    }
  }

  private static @Nullable RexNode written(FunctionCall call) {
    RelDataType type;
    if (call.written(1) instanceof SqlDataTypeSpec spec) {
      type = spec.deriveType(call.validator());
    } else {
      type = call.types().createSqlIntervalType((SqlIntervalQualifier) call.written(1));
    }
    // Later steps of the validator read the target's type from the node.
    call.validator().setValidatedNodeType(call.written(1), type);
    RexNode term = call.operand(0, type);
    TypeCategory from = TermBuilder.category(term);
    TypeCategory to = TypeCategory.of(type);
    if (call.size() > 2 || from == TypeCategory.OTHER || to == TypeCategory.OTHER) {
      return null;
    }
    if (from.isInterval() && to.isNumber()) {
      RexNode ratio = ArithmeticOperators.ratio(call, term, unitOf(call, term.getType()), to);
      return call.cast(ratio, type);
    }
    if (from.isNumber() && to.isInterval()) {
      return from != TypeCategory.INTEGER && to == TypeCategory.DURATION
          ? ArithmeticOperators.times(call, unitOf(call, type), term)
          : call.apply(type, SqlStdOperatorTable.MULTIPLY, unitOf(call, type), term);
    }
    if (!isPossible(from, to)) {
      throw call.error("Cannot cast " + describe(term.getType()) + " to " + describe(type));
    }
    return call.node().getKind() == SqlKind.SAFE_CAST
        ? call.apply(call.nullable(type), SqlLibraryOperators.SAFE_CAST, term)
        : convert(call, term, type);
  }

  private static RexNode unitOf(TermBuilder terms, RelDataType interval) {
    return terms.interval(1, interval.getSqlTypeName().getEndUnit());
  }

  private static boolean isPossible(TypeCategory from, TypeCategory to) {
    if (from == to || to == TypeCategory.TEXT) {
      return true;
    }
    if (from == TypeCategory.TEXT) {
      return !to.isInterval();
    }
    return switch (to) {
      case BOOLEAN, INTEGER, DECIMAL, FLOAT ->
          from.isNumber() || from == TypeCategory.BOOLEAN || from == TypeCategory.TIMESTAMP;
      case TIMESTAMP ->
          from.isNumber()
              || from == TypeCategory.BOOLEAN
              || from == TypeCategory.DATE
              || from == TypeCategory.TIME;
      case DATE, TIME -> from == TypeCategory.TIMESTAMP;
      default -> false;
    };
  }

  /** Returns the dialect's cast, which may be one that never fails. */
  static RexNode convert(TermBuilder terms, RexNode term, RelDataType type) {
    TypeCategory from = TermBuilder.category(term);
    TypeCategory to = TypeCategory.of(type);
    boolean differs =
        from == TypeCategory.TEXT
            ? to != TypeCategory.TEXT
            : to == TypeCategory.INTEGER
                || to == TypeCategory.DECIMAL
                || (from == TypeCategory.FLOAT && to == TypeCategory.TEXT);
    if (!terms.has(Switch.LOOSE_TYPES) || !differs || RexLiteral.isNullLiteral(term)) {
      return terms.cast(term, type);
    }
    boolean mayBeNull =
        to != TypeCategory.TEXT && to != TypeCategory.INTEGER && to != TypeCategory.BOOLEAN;
    return terms.apply(mayBeNull ? terms.nullable(type) : type, NumberDefinitions.LOOSE_CAST, term);
  }

  /** Reads a function's argument as a time; in a loose dialect, text that is none gives NULL. */
  static RexNode readTime(TermBuilder terms, RexNode term, RelDataType type) {
    return terms.has(Switch.LOOSE_TYPES) && TermBuilder.category(term) == TypeCategory.TEXT
        ? terms.apply(terms.nullable(type), SqlLibraryOperators.SAFE_CAST, term)
        : terms.cast(term, type);
  }

  /**
   * Returns a term as a number, or null if it cannot be one.
   *
   * @param partner the type of the other operand, which text takes in a strict dialect
   */
  static @Nullable RexNode toNumber(
      TermBuilder terms, RexNode term, @Nullable RelDataType partner) {
    TypeCategory category = TermBuilder.category(term);
    if (category.isNumber()) {
      return term;
    }
    boolean loose = terms.has(Switch.LOOSE_TYPES);
    if (category == TypeCategory.TEXT || category == TypeCategory.UNTYPED) {
      boolean follows =
          !loose && partner != null && TypeCategory.of(partner) == TypeCategory.INTEGER;
      return convert(terms, term, terms.type(follows ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE));
    }
    return loose && (category == TypeCategory.BOOLEAN || category == TypeCategory.TIMESTAMP)
        ? terms.cast(term, SqlTypeName.BIGINT)
        : null;
  }

  /** Returns a term as a condition. In a loose dialect, every number but 0 is true. */
  static RexNode toCondition(TermBuilder terms, RexNode term) {
    TypeCategory category = TermBuilder.category(term);
    if (category == TypeCategory.BOOLEAN) {
      return term;
    }
    boolean convertible =
        category.isNumber() || category == TypeCategory.TEXT || category == TypeCategory.TIMESTAMP;
    if (category != TypeCategory.UNTYPED && !(convertible && terms.has(Switch.LOOSE_TYPES))) {
      throw terms.error("A condition must be BOOLEAN, not " + describe(term.getType()));
    }
    return convert(terms, term, terms.type(SqlTypeName.BOOLEAN));
  }

  /** Returns the narrowest type that holds the numbers of both. */
  static RelDataType widestNumber(TermBuilder terms, RelDataType left, RelDataType right) {
    TypeCategory first = TypeCategory.of(left);
    TypeCategory second = TypeCategory.of(right);
    if (first == TypeCategory.FLOAT || second == TypeCategory.FLOAT) {
      boolean single = fitsReal(left) && fitsReal(right);
      return terms.type(single ? SqlTypeName.REAL : SqlTypeName.DOUBLE);
    }
    if (first == TypeCategory.INTEGER && second == TypeCategory.INTEGER) {
      RelDataType wider = left.getPrecision() >= right.getPrecision() ? left : right;
      boolean signed = SqlTypeName.INT_TYPES.contains(wider.getSqlTypeName());
      return terms.type(signed ? wider.getSqlTypeName() : SqlTypeName.BIGINT);
    }
    return LockstepTypeFactory.commonDecimal(
        terms.types(),
        Math.max(wholeDigits(left), wholeDigits(right)),
        Math.max(scale(left), scale(right)));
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
    return switch (TypeCategory.of(type)) {
      case TEXT -> "VARCHAR";
      case DURATION -> "INTERVAL";
      case MONTHS -> "INTERVAL MONTH";
      default -> type.getSqlTypeName().getName();
    };
  }
}
