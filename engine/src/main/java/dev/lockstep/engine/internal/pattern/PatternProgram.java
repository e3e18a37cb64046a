package dev.lockstep.engine.internal.pattern;

import com.google.common.collect.Collections2;
import com.google.common.collect.Iterators;
import dev.lockstep.engine.internal.pattern.RowPattern.Anchor;
import dev.lockstep.engine.internal.pattern.RowPattern.Choice;
import dev.lockstep.engine.internal.pattern.RowPattern.Exclusion;
import dev.lockstep.engine.internal.pattern.RowPattern.Permutation;
import dev.lockstep.engine.internal.pattern.RowPattern.Repetition;
import dev.lockstep.engine.internal.pattern.RowPattern.Sequence;
import dev.lockstep.engine.internal.pattern.RowPattern.Term;
import dev.lockstep.engine.internal.pattern.RowPattern.Variable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** A pattern as steps for {@link PatternMatcher}, with counts and permutations written out. */
final class PatternProgram {
  private static final int MOST_STEPS = 100_000;

  /** Each takes a bit for every row of a block. */
  private static final int MOST_REMEMBERED_FORKS = 512;

  /** What a step does. Unless it fails or says where, the next one follows. */
  enum Operation {
    /** Takes a row as the variable {@code operand}. */
    TAKE,
    /** Does the same, but the row is left out of the output. */
    TAKE_EXCLUDED,
    /** Tries the next step, and then {@code target}. Its failures are in slot {@code operand}. */
    FORK,
    /** Does the same the other way round. */
    FORK_AWAY,
    JUMP,
    AT_START,
    AT_END,
    /** Notes in register {@code operand} where a round of a repetition begins. */
    MARK,
    /** Leaves for {@code target} if that round took no row. */
    LEAVE_IF_EMPTY,
    ACCEPT
  }

  /** One step; its target is set once the place is known. */
  static final class Step {
    final Operation operation;
    final int operand;
    int target;

    private Step(Operation operation, int operand) {
      this.operation = operation;
      this.operand = operand;
    }
  }

  private final List<Step> steps = new ArrayList<>();
  private int slots;
  private int registers;
  private int visits;
  private int openExclusions;

  /** Within a marked round, what follows depends on the mark, so no failure can be remembered. */
  private int openMarks;

  PatternProgram(Term root) {
    write(root);
    add(Operation.ACCEPT, 0);
  }

  Step[] steps() {
    return steps.toArray(Step[]::new);
  }

  int slots() {
    return slots;
  }

  int registers() {
    return registers;
  }

  private void write(Term term) {
    if (steps.size() > MOST_STEPS || ++visits > 10 * MOST_STEPS) {
      throw RowPattern.fault(
          "has more than "
              + MOST_STEPS
              + " steps with its counts and permutations written out; use COUNT in DEFINE");
    }
    if (term instanceof Variable variable) {
      add(openExclusions > 0 ? Operation.TAKE_EXCLUDED : Operation.TAKE, variable.number());
    } else if (term instanceof Anchor anchor) {
      add(anchor.atEnd() ? Operation.AT_END : Operation.AT_START, 0);
    } else if (term instanceof Sequence sequence) {
      sequence.parts().forEach(this::write);
    } else if (term instanceof Choice choice) {
      writeChoice(choice.options().iterator());
    } else if (term instanceof Permutation permutation) {
      List<Term> parts = permutation.parts();
      writeChoice(
          Iterators.transform(
              Collections2.orderedPermutations(IntStream.range(0, parts.size()).boxed().toList())
                  .iterator(),
              order -> new Sequence(order.stream().map(parts::get).toList())));
    } else if (term instanceof Exclusion exclusion) {
      openExclusions++;
      write(exclusion.body());
      openExclusions--;
    } else {
      writeRepetition((Repetition) term);
    }
  }

  private void writeChoice(Iterator<Term> options) {
    List<Step> exits = new ArrayList<>();
    Term option = options.next();
    for (; options.hasNext(); option = options.next()) {
      Step fork = fork(Operation.FORK);
      write(option);
      exits.add(add(Operation.JUMP, 0));
      fork.target = steps.size();
    }
    write(option);
    exits.forEach(exit -> exit.target = steps.size());
  }

  /** Beyond the least count, a round that takes no row is the last, as in Perl and the standard. */
  private void writeRepetition(Repetition repetition) {
    for (int round = 0; round < repetition.least(); round++) {
      write(repetition.body());
    }
    List<Step> exits = new ArrayList<>();
    int head = steps.size();
    boolean endless = repetition.most() < 0;
    int rounds = endless ? 1 : repetition.most() - repetition.least();
    boolean marked = (endless || rounds > 1) && mayBeEmpty(repetition.body());
    for (int round = 0; round < rounds; round++) {
      exits.add(fork(repetition.reluctant() ? Operation.FORK_AWAY : Operation.FORK));
      if (marked) {
        int register = add(Operation.MARK, registers++).operand;
        openMarks++;
        write(repetition.body());
        openMarks--;
        exits.add(add(Operation.LEAVE_IF_EMPTY, register));
      } else {
        write(repetition.body());
      }
    }
    if (endless) {
      add(Operation.JUMP, 0).target = head;
    }
    exits.forEach(exit -> exit.target = steps.size());
  }

  private static boolean mayBeEmpty(Term term) {
    if (term instanceof Sequence sequence) {
      return sequence.parts().stream().allMatch(PatternProgram::mayBeEmpty);
    }
    if (term instanceof Permutation permutation) {
      return permutation.parts().stream().allMatch(PatternProgram::mayBeEmpty);
    }
    if (term instanceof Choice choice) {
      return choice.options().stream().anyMatch(PatternProgram::mayBeEmpty);
    }
    if (term instanceof Repetition repetition) {
      return repetition.least() == 0 || mayBeEmpty(repetition.body());
    }
    return term instanceof Exclusion exclusion
        ? mayBeEmpty(exclusion.body())
        : term instanceof Anchor;
  }

  private Step fork(Operation operation) {
    return add(operation, openMarks == 0 && slots < MOST_REMEMBERED_FORKS ? slots++ : -1);
  }

  private Step add(Operation operation, int operand) {
    Step step = new Step(operation, operand);
    steps.add(step);
    return step;
  }
}
