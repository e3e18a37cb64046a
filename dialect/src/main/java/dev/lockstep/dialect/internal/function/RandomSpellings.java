package dev.lockstep.dialect.internal.function;

import dev.lockstep.rel.internal.function.ValueDefinitions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;

/** QuestDB's functions that make up test data. */
final class RandomSpellings {
  private RandomSpellings() {}

  static void register(CallRules rules) {
    rules.spelling(
        "RND_DOUBLE([null_rate])",
        "A random number from 0 up to 1. With a rate above 0, one in so many is NULL.",
        call -> orNull(call, 0, random(call)));
    rules.spelling(
        "RND_FLOAT([null_rate])",
        "The same as a `REAL`.",
        call -> orNull(call, 0, call.cast(random(call), SqlTypeName.REAL)));
    rules.spelling(
        "RND_INT([least, greatest, null_rate])",
        "A random `INTEGER`, or one between two, both included.",
        call -> whole(call, SqlTypeName.INTEGER, Integer.MAX_VALUE));
    rules.spelling(
        "RND_LONG([least, greatest, null_rate])",
        "The same as a `BIGINT`.",
        call -> whole(call, SqlTypeName.BIGINT, Long.MAX_VALUE / 4));
    rules.spelling(
        "RND_SHORT([least, greatest])",
        "The same as a `SMALLINT`.",
        call -> whole(call, SqlTypeName.SMALLINT, Short.MAX_VALUE));
    rules.spelling(
        "RND_BYTE([least, greatest])",
        "The same as a `TINYINT`.",
        call -> whole(call, SqlTypeName.TINYINT, Byte.MAX_VALUE));
    rules.spelling(
        "RND_TIMESTAMP | RND_DATE(first, last, null_rate)",
        "The same for times.",
        RandomSpellings::time);
    rules.spelling("RND_BOOLEAN()", "True or false.", call -> oneIn(call, call.integer(2)));
    rules.spelling(
        "RND_SYMBOL | RND_STR | RND_VARCHAR(text, ...)",
        "One of the arguments. With the numbers `[count,] shortest, longest, null_rate` instead, random capitals, of at most `count` kinds.",
        call -> call.category(0).isNumber() ? text(call) : oneOf(call));
    rules.spelling(
        "RND_CHAR()",
        "One capital.",
        call -> text(call, seed(call), call.integer(1), call.integer(1)));
    rules.spelling(
        "RND_UUID4()",
        "A random UUID, as text.",
        call ->
            call.apply(call.type(SqlTypeName.VARCHAR), ValueDefinitions.SEEDED_UUID, seed(call)));
  }

  private static RexNode whole(FunctionCall call, SqlTypeName type, long reach) {
    if (call.size() == 1) {
      throw call.error("Wrong number of arguments; give both bounds, or none");
    }
    RexNode value =
        call.size() == 0
            ? between(call, call.integer(-reach), call.integer(reach))
            : between(call, call.wholeNumber(0), call.wholeNumber(1));
    return orNull(call, 2, call.cast(value, type));
  }

  private static RexNode time(FunctionCall call) {
    RexNode first = call.timestamp(0);
    RexNode last = call.cast(call.timestamp(1), first.getType());
    RexNode ticks =
        between(call, call.cast(first, SqlTypeName.BIGINT), call.cast(last, SqlTypeName.BIGINT));
    return orNull(call, 2, call.cast(ticks, first.getType()));
  }

  private static RexNode seed(TermBuilder terms) {
    return between(terms, terms.integer(0), terms.integer(Long.MAX_VALUE / 2));
  }

  private static RexNode text(FunctionCall call) {
    call.expect(3, 4, "[count,] shortest, longest, null_rate");
    int first = call.size() - 3;
    RexNode seed = first == 0 ? seed(call) : between(call, call.integer(1), call.wholeNumber(0));
    return orNull(
        call, first + 2, text(call, seed, call.wholeNumber(first), call.wholeNumber(first + 1)));
  }

  private static RexNode text(TermBuilder terms, RexNode seed, RexNode shortest, RexNode longest) {
    return terms.apply(
        terms.type(SqlTypeName.VARCHAR), ValueDefinitions.SEEDED_TEXT, seed, shortest, longest);
  }

  private static RexNode random(TermBuilder terms) {
    return terms.apply(terms.type(SqlTypeName.DOUBLE), SqlStdOperatorTable.RAND);
  }

  private static RexNode scaled(TermBuilder terms, RexNode count) {
    return terms.apply(
        terms.type(SqlTypeName.DOUBLE), SqlStdOperatorTable.MULTIPLY, random(terms), count);
  }

  private static RexNode oneIn(TermBuilder terms, RexNode count) {
    return terms.predicate(
        SqlStdOperatorTable.LESS_THAN,
        scaled(terms, count),
        terms.cast(terms.integer(1), SqlTypeName.DOUBLE));
  }

  private static RexNode between(TermBuilder terms, RexNode least, RexNode greatest) {
    RelDataType whole = terms.type(SqlTypeName.BIGINT);
    RexNode width =
        terms.apply(whole, SqlStdOperatorTable.MINUS, terms.cast(greatest, whole), least);
    RexNode count = terms.apply(whole, SqlStdOperatorTable.PLUS, width, terms.integer(1));
    return terms.apply(
        whole, SqlStdOperatorTable.PLUS, terms.cast(scaled(terms, count), whole), least);
  }

  private static RexNode orNull(FunctionCall call, int rateIndex, RexNode value) {
    if (rateIndex >= call.size()) {
      return value;
    }
    RexNode rate = call.wholeNumber(rateIndex);
    RexNode hasRate = call.predicate(SqlStdOperatorTable.GREATER_THAN, rate, call.integer(0));
    RexNode isNull = call.predicate(SqlStdOperatorTable.AND, hasRate, oneIn(call, rate));
    return ConditionalFunctions.choose(call, List.of(isNull, call.nullOf(value.getType()), value));
  }

  /** Each argument has an even chance against those after it. */
  private static RexNode oneOf(FunctionCall call) {
    List<RexNode> branches = new ArrayList<>();
    for (int i = 0; i < call.size(); i++) {
      if (call.category(i).isNumber()) {
        throw call.mismatch(i, "one of the texts to choose from");
      }
      branches.add(oneIn(call, call.integer(call.size() - (long) i)));
      branches.add(call.string(i));
    }
    branches.add(Util.last(branches));
    return ConditionalFunctions.choose(call, branches);
  }
}
