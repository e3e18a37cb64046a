package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.internal.aggregate.Accumulator;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * What remains of the dropped rows of a partition, which came just before a block's first row.
 *
 * @param rowsBeforePeers how many of them are not peers of that row
 * @param peerGroups how many sets of peers those make
 * @param totals for each running aggregate, the dropped rows as group 0
 */
public record PartitionHistory(
    long rows, long rowsBeforePeers, long peerGroups, Map<OverFunction, Accumulator> totals) {
  static final PartitionHistory NONE = new PartitionHistory(0, 0, 0, Map.of());

  /** Returns the history of a block that will begin with a row of this one, without totals yet. */
  static PartitionHistory before(OverBlock block, int row) {
    return new PartitionHistory(
        rowsBefore(block, row),
        rowsBeforePeers(block, row),
        peerGroupsBefore(block, row),
        new IdentityHashMap<>());
  }

  static long rowsBefore(OverBlock block, int row) {
    return block.historyOf(row).rows + row - block.partitions.start(row);
  }

  static long rowsBeforePeers(OverBlock block, int row) {
    int firstPeer = block.peers.start(row);
    return firstPeer == 0 ? block.history.rowsBeforePeers : rowsBefore(block, firstPeer);
  }

  static long peerGroupsBefore(OverBlock block, int row) {
    int first = block.partitions.start(row);
    return block.historyOf(row).peerGroups + block.peers.number(row) - block.peers.number(first);
  }
}
