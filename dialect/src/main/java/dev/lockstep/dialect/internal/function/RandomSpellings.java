package dev.lockstep.dialect.internal.function;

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
        "RND_INT(least, greatest, null_rate)",
        "A random `INTEGER` between two, both included.",
        call ->
            orNull(
                call,
                2,
                call.cast(
                    between(call, call.wholeNumber(0), call.wholeNumber(1)), SqlTypeName.INTEGER)));
    rules.spelling(
        "RND_LONG(least, greatest, null_rate)",
        "The same as a `BIGINT`.",
        call -> orNull(call, 2, between(call, call.wholeNumber(0), call.wholeNumber(1))));
    rules.spelling("RND_BOOLEAN()", "True or false.", call -> oneIn(call, call.integer(2)));
    rules.spelling(
        "RND_SYMBOL | RND_STR | RND_VARCHAR(text, ...)",
        "One of the arguments.",
        RandomSpellings::oneOf);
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
