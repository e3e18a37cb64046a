package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.statement.ColumnValue;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.command.CompileContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A child that a statement describes with USING and TAGS. */
final class ChildTable {
  private final ParsedStatement.Child child;
  private final CompileContext.Place place;
  private final SuperTable parent;
  private final List<Integer> tagColumns;

  ChildTable(ParsedStatement.Child child, CompileContext context, GivenValues values) {
    this.child = child;
    this.place = context.place(child.name());
    SqlIdentifier parentName = child.parent();
    CompileContext.Place parentPlace =
        parentName.isSimple()
            ? new CompileContext.Place(place.database(), parentName.getSimple(), parentName)
            : context.place(parentName);
    if (!(context.memoryTable(parentPlace) instanceof SuperTable table)) {
      throw parentPlace.fault(parentPlace.name() + " is not a supertable: it has no TAGS");
    }
    if (parentPlace.database() != place.database()) {
      throw place.fault("A child must be in the database of its supertable");
    }
    this.parent = table;
    int from = layout().storedWidth();
    int to = layout().fields().size();
    this.tagColumns =
        child.tagNames().isEmpty()
            ? IntStream.range(from, to).boxed().toList()
            : RowShape.find(child.tagNames(), table.name(), layout(), from, to);
    List<ColumnValue> tags = child.tags().values();
    if (tags.size() != tagColumns.size()) {
      throw new StatementException(
          child.tags().position(),
          "TAGS gives " + tags.size() + " values for " + tagColumns.size() + " tags");
    }
    for (int i = 0; i < tags.size(); i++) {
      values.declare(tags.get(i), layout().columns().get(tagColumns.get(i)).type());
    }
  }

  TableLayout layout() {
    return parent.layout();
  }

  /** Makes the child, as CREATE TABLE does. */
  void create(CatalogChange change, GivenValues.Bound bound) {
    if (change.get(place.database(), place.name()) != null) {
      if (child.ifTaken() == IfTaken.SKIP) {
        return;
      }
      if (child.ifTaken() == IfTaken.FAIL || place.name().equalsIgnoreCase(parent.name())) {
        throw DefinitionCommands.taken(place);
      }
      change.remove(place.database(), place.name());
    }
    open(change, bound);
  }

  /** Returns the child, which keeps its own tags if it exists. */
  BaseTable open(CatalogChange change, GivenValues.Bound bound) {
    int first = layout().storedWidth();
    List<@Nullable Object> tags =
        new ArrayList<>(Collections.nCopies(layout().fields().size() - first, null));
    for (int i = 0; i < tagColumns.size(); i++) {
      int column = tagColumns.get(i);
      tags.set(
          column - first, bound.get(child.tags().values().get(i), layout().columns().get(column)));
    }
    return change.child(place.database(), parent, place.name(), tags);
  }
}
