package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;

/**
 * Reads and derives the collation traits of columnar nodes. A column that ascends with its NULLs
 * anywhere, as the probe's time may after an outer join, has {@link NullDirection#UNSPECIFIED}.
 */
public final class Orders {
  private Orders() {}

  /** Returns the collation by one column, or none for -1. */
  public static RelCollation by(int column) {
    return column < 0 ? RelCollations.EMPTY : RelCollations.of(column);
  }

  /** Returns a node's collations, whatever its convention. */
  public static List<RelCollation> claimedBy(RelNode node) {
    List<RelCollation> orders = node.getTraitSet().getTraits(RelCollationTraitDef.INSTANCE);
    return orders == null || orders.get(0).getFieldCollations().isEmpty() ? List.of() : orders;
  }

  /** Returns the collations of a columnar node. What any other node claims is not relied on. */
  public static List<RelCollation> of(RelNode node) {
    return node.getConvention() == ColumnarConvention.INSTANCE ? claimedBy(node) : List.of();
  }

  /** Returns where the NULLs of a column are if its values are known to ascend, else null. */
  public static @Nullable NullDirection nullsOf(RelNode node, int column) {
    for (RelCollation order : of(node)) {
      RelFieldCollation first = order.getFieldCollations().get(0);
      if (first.getFieldIndex() == column && !first.direction.isDescending()) {
        return first.nullDirection;
      }
    }
    return null;
  }

  /** Returns whether the values of a column, NULLs apart, are known to ascend. */
  public static boolean ascends(RelNode node, int column) {
    return nullsOf(node, column) != null;
  }

  /** Returns whether a node's rows are in an order already, NULLs included. */
  public static boolean satisfies(RelNode node, RelCollation order) {
    List<RelFieldCollation> keys = order.getFieldCollations();
    if (keys.isEmpty() || of(node).stream().anyMatch(own -> own.satisfies(order))) {
      return true;
    }
    int column = keys.get(0).getFieldIndex();
    return keys.size() == 1
        && !keys.get(0).direction.isDescending()
        && ascends(node, column)
        && Nodes.isNeverNull(node, column);
  }

  /**
   * Returns whether other systems mean the same by a collation. They order text in their own ways,
   * and times by a clock that may skip an hour.
   */
  public static boolean isPortable(RelNode node, RelCollation order) {
    return isPortable(node.getRowType(), Nodes.zone(node), order);
  }

  public static boolean isPortable(RelDataType rowType, ZoneId zone, RelCollation order) {
    List<Type> types = Types.ofFields(rowType);
    return order.getKeys().stream()
        .map(types::get)
        .allMatch(
            type ->
                type.storage() == Type.Storage.LONG
                    && (type.kind() != Type.Kind.TIMESTAMP || zone.getRules().isFixedOffset()));
  }

  /** Returns some traits with the given collations in place of their own. */
  public static RelTraitSet traits(RelTraitSet traits, List<RelCollation> orders) {
    // Calcite takes collations as the same if their columns are, and wants them in its own order.
    return traits.replace(RelCollationTraitDef.INSTANCE, List.copyOf(new TreeSet<>(orders)));
  }

  /**
   * Returns a node in the convention of some traits, with the collations that it derives itself. A
   * draft has none.
   */
  public static <N extends ColumnarRel> N derived(
      RelTraitSet traits,
      Function<RelTraitSet, N> maker,
      Function<N, List<RelCollation>> collations) {
    N plain = maker.apply(traits.replace(RelCollations.EMPTY));
    List<RelCollation> orders =
        plain.getConvention() == Convention.NONE ? List.of() : collations.apply(plain);
    return orders.isEmpty() ? plain : maker.apply(traits(traits, orders));
  }

  /**
   * Returns the collations of a node whose columns may ascend each by itself.
   *
   * @param nulls gives where a column's NULLs are if it ascends, else null
   */
  public static List<RelCollation> columnByColumn(
      ColumnarRel node, IntFunction<@Nullable NullDirection> nulls) {
    List<RelCollation> orders = new ArrayList<>();
    int width = node.getRowType().getFieldCount();
    for (int column = 0; column < width; column++) {
      NullDirection place = nulls.apply(column);
      if (place != null) {
        place =
            place == NullDirection.LAST || node.isNeverNull(column) ? NullDirection.LAST : place;
        orders.add(
            RelCollations.of(
                new RelFieldCollation(column, RelFieldCollation.Direction.ASCENDING, place)));
      }
    }
    return orders;
  }

  /** Returns what {@link #columnByColumn} takes if NULLs may be anywhere. */
  public static @Nullable NullDirection ascendingIf(boolean ascends) {
    return ascends ? NullDirection.UNSPECIFIED : null;
  }

  /** Copies a node into the convention, over some inputs, sorting those that lack its order. */
  public static RelNode enforce(ColumnarRel node, List<RelNode> inputs) {
    RelTraitSet columnar = ColumnarConvention.traits(node);
    List<RelNode> ordered = new ArrayList<>();
    for (RelNode input : inputs) {
      RelCollation order = node.requiredCollation(ordered.size());
      boolean known = order.getKeys().isEmpty() || ascends(input, order.getKeys().get(0));
      ordered.add(known ? input : ColumnarSort.create(columnar, input, order, null, null));
    }
    return node.copy(columnar, ordered);
  }
}
