package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.internal.pattern.PatternProgram.Operation;
import dev.lockstep.engine.internal.pattern.PatternProgram.Step;
import java.util.Arrays;

/** Finds the preferred match that starts at a row of one block, by backtracking. */
final class PatternMatcher {
  static final int NO_MATCH = -1;

  /** The answer depends on rows beyond the block. */
  static final int NEEDS_ROWS = -2;

  private static final int STEPS_BETWEEN_CHECKS = 1024;

  /** A frame has a step, a row, and the count of varying tests when it was made. */
  private static final int FRAME = 3;

  private final Step[] steps;
  private final PatternBlock block;
  private final PatternConditions conditions;
  private final Runnable checkpoint;
  private final int[] registers;

  /** For each slot, a bit for each row from which its fork is known to fail. */
  private final long[][] failures;

  /** A fork's step is complemented once its second way is being tried. A mark's is to undo it. */
  private int[] stack = new int[16 * FRAME];

  private int top;
  private int work;

  // Where to go on after backtracking.
  private int resumedStep;
  private int resumedRow;

  /** Creates a matcher whose checkpoint counts its memory, and throws to stop it. */
  PatternMatcher(
      PatternProgram program,
      PatternBlock block,
      PatternConditions conditions,
      Runnable checkpoint) {
    this.steps = program.steps();
    this.block = block;
    this.conditions = conditions;
    this.checkpoint = checkpoint;
    this.registers = new int[program.registers()];
    this.failures = new long[program.slots()][block.rows.size() / Long.SIZE + 1];
  }

  /**
   * Returns the row after the match from the block's {@code matchStart}, or why there is none.
   *
   * @param limit the first row that cannot be taken
   * @param complete whether that is the partition's end
   */
  int match(int limit, boolean complete) {
    conditions.beginMatch();
    top = 0;
    int row = block.matchStart;
    for (int at = 0; ; ) {
      if (++work % STEPS_BETWEEN_CHECKS == 0) {
        checkpoint.run();
      }
      Step step = steps[at++];
      boolean goesOn = true;
      switch (step.operation) {
        case TAKE, TAKE_EXCLUDED -> {
          if (row >= limit && !complete) {
            return NEEDS_ROWS;
          }
          goesOn = row < limit && conditions.take(row, step.operand);
          if (goesOn) {
            block.excluded[row++] = step.operation == Operation.TAKE_EXCLUDED;
          }
        }
        case FORK, FORK_AWAY -> {
          goesOn = step.operand < 0 || (failures[step.operand][row / Long.SIZE] & 1L << row) == 0;
          if (goesOn) {
            push(at - 1, row);
            at = step.operation == Operation.FORK ? at : step.target;
          }
        }
        case JUMP -> at = step.target;
        case AT_START -> goesOn = row == block.partitionStart;
        case AT_END -> {
          if (row == block.partitionEnd && !complete) {
            return NEEDS_ROWS;
          }
          goesOn = row == block.partitionEnd;
        }
        case MARK -> {
          push(at - 1, registers[step.operand]);
          registers[step.operand] = row;
        }
        case LEAVE_IF_EMPTY -> at = row == registers[step.operand] ? step.target : at;
        case ACCEPT -> {
          return row;
        }
      }
      if (!goesOn) {
        if (!backtrack()) {
          return NO_MATCH;
        }
        at = resumedStep;
        row = resumedRow;
      }
    }
  }

  private void push(int step, int row) {
    if (top == stack.length) {
      checkpoint.run();
      stack = Arrays.copyOf(stack, Math.multiplyExact(2, top));
    }
    stack[top++] = step;
    stack[top++] = row;
    stack[top++] = conditions.varyingTests();
  }

  /** Finds the latest fork that has a way left, and returns whether there is one. */
  private boolean backtrack() {
    for (; top > 0; top -= FRAME) {
      int at = stack[top - FRAME];
      int row = stack[top - FRAME + 1];
      Step step = steps[at < 0 ? ~at : at];
      if (step.operation == Operation.MARK) {
        registers[step.operand] = row;
      } else if (at >= 0) {
        stack[top - FRAME] = ~at;
        resumedStep = step.operation == Operation.FORK ? step.target : at + 1;
        resumedRow = row;
        return true;
      } else if (step.operand >= 0
          && stack[top - 1] == conditions.varyingTests()
          && row < block.partitionEnd) {
        // The end of this partition has the number of the next one's first row.
        failures[step.operand][row / Long.SIZE] |= 1L << row;
      }
    }
    return false;
  }

  /** Returns what the stack takes while it doubles once more. */
  long bytes() {
    return (top == stack.length ? 3L : 1L) * Integer.BYTES * stack.length + conditions.bytes();
  }
}
