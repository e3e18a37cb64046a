package dev.lockstep.rel.internal.function;

/** The steps by which a function reads what follows the values of a call, from left to right. */
public interface AggregateArguments {

  /** Reads the name of a comparison and a constant, and makes the value a condition with them. */
  AggregateArguments comparison();

  /** Adds the time as an operand: the TIMESTAMP that orders OVER, else the time column. */
  AggregateArguments time();

  /**
   * Adds the time column if there is one, unless OVER has an order. Else the input order counts.
   */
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

  /** Asks for the rows in the order of the last value. */
  AggregateArguments inOrderOfLast();

  /** Reads a number from 0 to 1. */
  AggregateArguments fraction();

  /** Reads one or an array of those, as 0 or 1 followed by them. */
  AggregateArguments fractions();

  /**
   * Checks an optional number of digits, and adds 1 if the dialect's estimates are discrete, 2 if
   * they have their argument's type, else 0.
   */
  AggregateArguments estimate();

  /** Reads how an exponential average decays and perhaps its weight, and asks for the time. */
  AggregateArguments decay();
}
