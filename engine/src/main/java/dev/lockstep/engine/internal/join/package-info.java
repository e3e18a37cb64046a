/**
 * Every join, as one merge of two inputs that ascend by time.
 *
 * <p><b>Meaning.</b> Each row of the <i>driver</i> has a window of time. Its candidates are the
 * rows of the <i>probe</i> with equal keys and a time in that window, and a pick chooses among
 * them: the latest, the nearest, all. A join without times gives every row the time 0, which makes
 * the same code a hash join, or without keys a nested loop.
 *
 * <p><b>Order and memory.</b> Both inputs ascend by time and neither is sorted by key. The output
 * follows the driver. A join holds the probe rows that a driver row may still want, which is the
 * window or the last few rows of each key, and reads a distant range again rather than keep it.
 * Only a join without times spills.
 *
 * <p><b>Entry.</b> The planner fills in a {@code JoinSpec}, and wraps it in a {@code JoinOperator}
 * for pairs or a {@code WindowAggregateOperator} for aggregates of each driver row's pairs. {@code
 * TimeOffsetsOperator} repeats a driver for a horizon join.
 *
 * <p><b>Order of reading.</b>
 *
 * <ol>
 *   <li>{@code JoinSpec} and {@code JoinOperator}, which chooses the reader. {@code JoinRun} owns a
 *       reader's inputs and memory, and {@code TimeCodes} turns other kinds of time into longs.
 *   <li>{@code DriverRows} and {@code BoundEvaluator} give each driver row its window in the
 *       probe's own ticks. All that follows compares raw longs, with {@code TimeSearch}.
 *   <li>The backward ASOF: {@code LatestRowReader} and {@code LatestRowMerge}, which searches with
 *       {@code KeyScan} or folds into {@code LatestRows}, whose rows are {@code RetainedRows}.
 *   <li>Every other pick: {@code RangeMerge}. {@code ProbeLoader} moves a {@code ProbeWindow} along
 *       the probe, looking back with {@code ProbeHistory} and ahead with {@code LastKeyTimes} and
 *       {@code DistantRows}. {@code KeyGroups} regroups the window by key, and {@code PickSearch}
 *       gives each driver row a range of it, through {@code CandidateWalk} if there is a condition.
 *   <li>What is made of the ranges: pairs by {@code PairReader}, with {@code BlendedColumns} for
 *       interpolation and IGNORE NULLS; aggregates by {@code RangeFolder}.
 *   <li>{@code SpliceReader}, which treats both sides alike, and {@code SpillingHashJoin}.
 * </ol>
 */
@NullMarked
package dev.lockstep.engine.internal.join;

import org.jspecify.annotations.NullMarked;
