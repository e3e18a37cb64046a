package dev.lockstep.dialect.internal.convert;

import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.join.JoinLowering;
import dev.lockstep.dialect.internal.over.NumberedFrames;
import dev.lockstep.dialect.internal.subquery.SubqueryLowering;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.dialect.internal.window.TimeSeriesSql;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlNode;

/** A query between validation and conversion, which can be done once. */
public final class ValidatedQuery {
  private final SqlNode query;
  private final LockstepValidator validator;
  private final Supplier<LockstepSqlToRelConverter> converter;

  ValidatedQuery(
      SqlNode query, LockstepValidator validator, Supplier<LockstepSqlToRelConverter> converter) {
    this.query = query;
    this.validator = validator;
    this.converter = converter;
  }

  public SqlNode syntax() {
    return query;
  }

  /** Returns the result's columns, under names that do not repeat. */
  public RelDataType rowType() {
    return validator.getValidatedNodeType(query);
  }

  public List<RelDataType> parameterTypes() {
    return validator.parameterTypes();
  }

  /** Returns the plan, which may have further columns by which it is sorted. */
  public RelRoot toRoot() {
    try {
      RelRoot root = converter.get().convertQuery(query, false, true);
      RelNode series = TimeSeriesSql.lower(new JoinLowering(validator.language()).lower(root.rel));
      return root.withRel(NumberedFrames.lower(SubqueryLowering.lower(series)));
    } catch (CalciteContextException e) {
      throw StatementException.of(e);
    }
  }

  LogicalQuery toLogicalQuery() {
    List<String> labels = validator.labels(query);
    RelNode plan = toRoot().rel;
    return new LogicalQuery(
        Plans.project(plan, Plans.columns(plan).subList(0, labels.size())),
        labels,
        parameterTypes(),
        validator.timeColumn(query));
  }
}
