package dev.lockstep.postgres.internal.value;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.session.internal.system.PostgresType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A column of a result as a client sees it.
 *
 * @param type of its values or, if it is an array, of their elements
 */
public record ResultColumn(String name, Type type, boolean isArray) {
  public static List<ResultColumn> of(List<Column> columns, Map<Integer, Type> elementTypes) {
    List<ResultColumn> all = new ArrayList<>();
    for (Column column : columns) {
      Type element = elementTypes.get(all.size());
      all.add(
          element != null && ArrayFormat.holds(element)
              ? new ResultColumn(column.name(), element, true)
              : new ResultColumn(column.name(), column.type(), false));
    }
    return all;
  }

  public int oid() {
    return isArray ? PostgresType.of(type).arrayOid() : PostgresType.of(type).oid();
  }

  public ValueEncoder encoder(boolean binary, ZoneId zone) {
    return isArray ? ArrayFormat.encoder(type, binary, zone) : ValueEncoder.of(type, binary, zone);
  }

  /** Writes the RowDescription of some columns, or NoData if there are none. */
  public static void describe(List<ResultColumn> columns, ValueFormats formats, MessageWriter out) {
    if (columns.isEmpty()) {
      out.signal('n');
      return;
    }
    formats.check(columns.size());
    out.begin('T');
    out.putShort(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      ResultColumn column = columns.get(i);
      out.putString(column.name);
      // No table and no column of one: a client then sends no query to learn more about them.
      out.putInt(0);
      out.putShort(0);
      out.putInt(column.oid());
      out.putShort(column.isArray ? -1 : PostgresType.of(column.type).length());
      out.putInt(PostgresType.modifier(column.type));
      out.putShort(formats.isBinary(i) ? 1 : 0);
    }
    out.end();
  }
}
