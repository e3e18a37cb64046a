package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.join.JoinForm;
import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromClause.Item;
import dev.lockstep.dialect.internal.scope.FromColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Works out the columns and the time column of a join from those of its sides. */
final class JoinedColumns {
  private JoinedColumns() {}

  /**
   * Returns what a join offers.
   *
   * @param form null for an ordinary join
   * @param using the names of the columns that both sides have and that become one
   */
  static FromClause of(
      FromClause left,
      FromClause right,
      JoinType type,
      @Nullable JoinForm form,
      List<String> using) {
    if (form != null && form.hidesProbe()) {
      return withoutProbe(left, right);
    }
    List<Item> merged = using.stream().map(name -> merge(name, left, right, type)).toList();
    // SQL puts merged columns first; in our joins they stay where the left side has them.
    List<Item> star = new ArrayList<>(form == null ? merged : List.of());
    for (Item item : left.star()) {
      Item common = FromClause.find(merged, item.name());
      if (common == null || form != null) {
        star.add(common == null ? item : common);
      }
    }
    right.star().stream().filter(i -> FromClause.find(merged, i.name()) == null).forEach(star::add);

    boolean rightOnly =
        form == null ? type == JoinType.RIGHT : form.rightDrives() || form.kind() == Kind.OFFSETS;
    boolean leftOnly = !rightOnly && (form != null || type == JoinType.LEFT);
    List<FromColumn> timelines =
        rightOnly
            ? right.timelines()
            : leftOnly ? left.timelines() : concat(left.timelines(), right.timelines());
    FromColumn time = timelines.isEmpty() ? (rightOnly ? right : left).time() : timelines.get(0);
    FromColumn other = (rightOnly ? left : right).time();
    // In an ordinary join, a time that is only made from other columns yields to a real one.
    boolean yields =
        form == null
            && timelines.isEmpty()
            && time != null
            && time.hidden()
            && other != null
            && !other.hidden();
    return new FromClause(
        concat(left.tables(), right.tables()),
        concat(left.hiddenTables(), right.hiddenTables()),
        star,
        concat(merged, unambiguous(left, right), unambiguous(right, left)),
        timelines,
        time != null && !yields ? time : other);
  }

  private static FromClause withoutProbe(FromClause left, FromClause right) {
    List<Item> shared = new ArrayList<>(left.shared());
    for (FromColumn column : right.columns()) {
      Item own = left.item(column.name());
      if (own != null) {
        shared.add(own);
      }
    }
    return new FromClause(
        left.tables(),
        concat(left.hiddenTables(), right.hiddenTables(), right.tables()),
        left.star(),
        shared,
        left.timelines(),
        left.time());
  }

  private static List<Item> unambiguous(FromClause side, FromClause other) {
    return side.shared().stream().filter(item -> other.item(item.name()) == null).toList();
  }

  private static Item merge(String name, FromClause left, FromClause right, JoinType type) {
    Item first = Objects.requireNonNull(left.item(name));
    Item second = Objects.requireNonNull(right.item(name));
    return switch (type) {
      case RIGHT -> new Item(first.name(), second.expression());
      case FULL ->
          new Item(
              first.name(),
              position ->
                  SqlStdOperatorTable.COALESCE.createCall(
                      position,
                      first.expression().apply(position),
                      second.expression().apply(position)));
      default -> first;
    };
  }

  @SafeVarargs
  private static <T> List<T> concat(List<T>... lists) {
    List<T> all = new ArrayList<>();
    for (List<T> list : lists) {
      all.addAll(list);
    }
    return all;
  }
}
