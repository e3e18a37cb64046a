package dev.lockstep.session.internal.listing;

import dev.lockstep.engine.Column;
import java.util.List;

/**
 * What tools show of a table.
 *
 * @param columns those that {@code *} selects
 * @param timeColumn the index of the declared time column, or -1
 * @param primaryKey the indexes of the columns that identify a row; none if rows may repeat
 * @param required the indexes of the columns that refuse NULL
 */
public record TableDescription(
    List<Column> columns, int timeColumn, List<Integer> primaryKey, List<Integer> required) {}
