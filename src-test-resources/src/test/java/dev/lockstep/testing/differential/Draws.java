package dev.lockstep.testing.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A seeded source of choices, and of names that are used once. */
final class Draws {
  private final SplittableRandom random;
  private int names;

  Draws(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  /** Returns a number from {@code low} to {@code high}, both included. */
  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String word(String... choices) {
    return oneOf(List.of(choices));
  }

  <T> List<T> several(int low, int high, Supplier<T> draw) {
    return Stream.generate(draw).limit(between(low, high)).collect(Collectors.toList());
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, new Random(random.nextLong()));
    return copy;
  }

  String name(String prefix) {
    return prefix + names++;
  }

  /** Returns a name as it is, or now and then in capitals. */
  String anyCase(String name) {
    return chance(20) ? name.toUpperCase(Locale.ROOT) : name;
  }

  String direction() {
    return word("", "", " DESC", " NULLS FIRST", " DESC NULLS LAST");
  }
}
