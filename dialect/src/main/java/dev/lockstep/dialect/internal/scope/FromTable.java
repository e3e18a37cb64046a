package dev.lockstep.dialect.internal.scope;

import java.util.List;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.jspecify.annotations.Nullable;

/**
 * One table or subquery in FROM.
 *
 * @param time the column that time joins and windows use, if it has a TIMESTAMP column at all
 * @param declaresTime whether that column stems from a table's time column, or is just the first
 */
public record FromTable(
    String alias,
    SqlValidatorNamespace namespace,
    List<FromColumn> columns,
    @Nullable FromColumn time,
    boolean declaresTime) {}
