package dev.lockstep.dialect.internal;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;

/**
 * A validated query as a logical plan, in which no trace of the dialect is left. The plan may still
 * hold subqueries in expressions.
 *
 * @param plan has exactly the result's columns
 * @param labels the result's column names, which may repeat
 * @param timeColumn the column that carries the query's timeline, or -1
 */
public record LogicalQuery(
    RelNode plan, List<String> labels, List<RelDataType> parameterTypes, int timeColumn) {}
