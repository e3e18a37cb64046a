package dev.lockstep.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Tests the dictionary against a plain list. */
class DictionaryTest {
  @Test
  void agreesWithAListThroughGrowthAndTruncation() {
    Random random = new Random(1);
    List<String> list = new ArrayList<>(List.of("", "Aa", "BB"));
    Dictionary dictionary = Dictionary.ofDistinct(list.toArray(String[]::new));
    for (int step = 0; step < 20_000; step++) {
      // "Aa" and "BB" have the same hash, and so have all strings of equally many of them.
      String text =
          Integer.toBinaryString(random.nextInt(1500)).replace("0", "Aa").replace("1", "BB");
      assertThat(dictionary.find(text), is(list.indexOf(text)));
      if (!list.contains(text)) {
        list.add(text);
      }
      assertThat(dictionary.get(dictionary.add(text)), is(text));
      if (random.nextInt(100) == 0) {
        int size = Math.max(1, list.size() - random.nextInt(random.nextInt(20) == 0 ? 900 : 20));
        list.subList(size, list.size()).clear();
        dictionary.truncate(size);
      }
      assertThat(dictionary.size(), is(list.size()));
    }
  }
}
