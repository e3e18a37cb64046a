package dev.lockstep.rel.internal.function;

/**
 * The steps by which a {@link SeriesFunction} reads the arguments of a call, from left to right.
 */
public interface AggregateArguments {
  AggregateArguments any();

  AggregateArguments numeric();

  AggregateArguments timestamp();

  AggregateArguments numericOrTimestamp();

  AggregateArguments subtractable();

  /** Reads a number, the name of a comparison and a constant, as one condition. */
  AggregateArguments comparison();

  /** Adds the time column as an operand. */
  AggregateArguments time();

  /** Adds the time column if there is one. Otherwise the order of the input stands in for it. */
  AggregateArguments timeIfAny();

  /** Asks for the rows in time order, in which the windows of a join already have them. */
  AggregateArguments inOrder();

  /** Reads a length of time, as ticks of the last operand. */
  AggregateArguments unit();

  AggregateArguments optionalUnit();

  /** Reads an optional unit that is one of something, such as {@code 1m}. */
  AggregateArguments optionalSingleUnit();

  AggregateArguments number(String parameter);

  AggregateArguments count(String parameter, int least, int greatest);

  /** Reads a whole number from 0, which is also the default. */
  AggregateArguments optionalCount(String parameter, int greatest);

  /** Reads from one to {@code most} numbers from 0 to 100. */
  AggregateArguments percents(int most);

  /** Checks a string that changes nothing. */
  AggregateArguments optionalWord(String... words);

  /** Reads the kind and the description of a histogram's bins, as their bounds. */
  AggregateArguments bins();
}
