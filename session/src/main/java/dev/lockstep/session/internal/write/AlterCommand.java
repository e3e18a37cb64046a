package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.adapter.internal.scan.Restriction;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.dialect.internal.statement.Alteration;
import dev.lockstep.dialect.internal.statement.ColumnValue;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.command.AssignmentCast;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.SimpleCommand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Changes a table's definition by copying its rows into a new table. */
public final class AlterCommand {
  private final CompileContext context;
  private final CompileContext.Place place;
  private final MemoryTable table;
  private final TableDraft fields;
  private final GivenValues values;
  private final Map<Integer, ColumnValue> newTags = new HashMap<>();
  private final List<Integer> sources = new ArrayList<>();
  private final TableLayout layout;
  private final RowShape shape;
  private CompileContext.Place newPlace;
  private boolean changesLayout;

  public static Command of(ParsedStatement.Alter alter, CompileContext context) {
    CompileContext.Place place = context.place(alter.table());
    if (alter.ifExists() && !context.exists(place)) {
      return SimpleCommand.writing(List.of(), run -> 0);
    }
    AlterCommand command = new AlterCommand(context, place, alter.alterations());
    return SimpleCommand.writing(command.values.parameterTypes(), command::run);
  }

  private AlterCommand(
      CompileContext context, CompileContext.Place place, List<Alteration> alterations) {
    this.context = context;
    this.place = place;
    this.table = context.memoryTable(place);
    this.newPlace = new CompileContext.Place(place.database(), table.name(), place.written());
    TableLayout old = table.layout();
    this.fields = new TableDraft(table.name(), old.fields(), old.rules());
    this.values = new GivenValues(context.language());
    alterations.forEach(this::apply);
    if (changesLayout && table instanceof BaseTable child && child.parent() != null) {
      throw place.fault(
          "A child has the columns of its supertable; alter " + child.parent().name() + " instead");
    }
    this.layout = changesLayout ? fields.layout() : old;
    List<Integer> targets = new ArrayList<>();
    for (int column = 0; column < layout.storedWidth(); column++) {
      if (origin(column) >= 0) {
        sources.add(origin(column));
        targets.add(column);
      }
    }
    this.shape = new RowShape(layout, layout.storedWidth(), targets, values, context.language());
    values.plan(context);
  }

  private void apply(Alteration alteration) {
    if (alteration instanceof Alteration.RenameTable rename) {
      newPlace =
          new CompileContext.Place(place.database(), rename.name().getSimple(), rename.name());
      if (!newPlace.name().equalsIgnoreCase(table.name()) && context.relation(newPlace) != null) {
        throw newPlace.fault(newPlace.name() + " exists already");
      }
      context.refuseDurable(newPlace);
    } else if (alteration instanceof Alteration.SetTag set) {
      setTag(set);
    } else {
      changesLayout = true;
      changeFields(alteration);
    }
  }

  private void setTag(Alteration.SetTag set) {
    if (!(table instanceof BaseTable child) || child.parent() == null) {
      throw place.fault(place.name() + " is not the child of a supertable, and has no tag to set");
    }
    TableLayout own = table.layout();
    int column =
        RowShape.find(List.of(set.tag()), table.name(), own, own.storedWidth(), own.fields().size())
            .get(0);
    newTags.put(column, set.value());
    values.declare(set.value(), own.columns().get(column).type());
  }

  private void changeFields(Alteration alteration) {
    if (alteration instanceof Alteration.AddColumn add) {
      if (!add.ifNotExists() || !fields.has(add.column().name())) {
        fields.add(
            add.column().name(), TableDraft.declare(add.column(), place.database(), context));
      }
    } else if (alteration instanceof Alteration.DropColumn drop) {
      if (!drop.ifExists() || fields.has(drop.column())) {
        fields.drop(drop.column());
      }
    } else if (alteration instanceof Alteration.RenameColumn rename) {
      fields.rename(rename.column(), rename.name());
    } else if (alteration instanceof Alteration.ChangeType change) {
      fields.setType(
          change.column(),
          context.resolve(change.type(), place.database()),
          change.type().unsignedBits());
    } else {
      fields.setKeys(((Alteration.SetKeys) alteration).keys());
    }
  }

  /** Returns the old number of a new column, or -1 if it is added. */
  private int origin(int column) {
    String name = fields.origin(layout.columns().get(column).name());
    return name == null ? -1 : table.layout().indexOf(name);
  }

  private long run(CommandRun run) {
    GivenValues.Bound bound = values.bind(run);
    CatalogChange change = new CatalogChange(context.catalog());
    TableRebuild rebuild = new TableRebuild(place.database(), table, change);
    rebuild.emptyCopy(newPlace.name(), layout, tags -> carryTags(tags, bound));
    List<Column> given = sources.stream().map(table.layout().columns()::get).toList();
    rebuild
        .successors()
        .forEach(
            (old, successor) -> {
              BatchReader rows =
                  new ScanOperator(
                          old.name(), old.source(), sources, Restriction.NONE, TimeRange.ALL)
                      .open(run.execution(List.of()), TimeRange.ALL);
              shape.copy(rows, given, bound, change.into(place.database(), successor, Set.of()));
            });
    change.commit();
    context.forgetPlans();
    return 0;
  }

  private List<@Nullable Object> carryTags(List<@Nullable Object> tags, GivenValues.Bound bound) {
    TableLayout old = table.layout();
    List<@Nullable Object> carried = new ArrayList<>();
    for (int column = layout.storedWidth(); column < layout.fields().size(); column++) {
      Column tag = layout.columns().get(column);
      ColumnValue given = newTags.get(column);
      int origin = origin(column);
      if (given != null) {
        carried.add(bound.get(given, tag));
      } else if (origin < 0) {
        carried.add(null);
      } else {
        Object value = tags.get(origin - old.storedWidth());
        carried.add(
            AssignmentCast.convert(
                value, old.columns().get(origin).type(), tag.type(), context.language()));
      }
    }
    return carried;
  }
}
