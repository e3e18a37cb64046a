package dev.lockstep.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.io.Resources;
import com.google.common.reflect.TypeToken;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the public API to the list of what has been released. Members may be added, or move up to a
 * supertype; none may go, change its types, or become something that users must implement.
 */
class ReleasedApiTest {
  private static final String ABSTRACT = "must implement ";

  /** Prints the entries of the classes that are named, for the list. */
  public static void main(String[] classNames) throws ClassNotFoundException {
    for (String name : classNames) {
      System.out.println(name);
      entries(Class.forName(name)).forEach(entry -> System.out.println("  " + entry));
    }
  }

  @Test
  void everyReleasedMemberRemains() throws Exception {
    Map<String, Set<String>> released = new LinkedHashMap<>();
    Set<String> members = new HashSet<>();
    for (String line : Resources.readLines(Resources.getResource("released-api.txt"), UTF_8)) {
      if (line.startsWith(" ")) {
        members.add(line.strip());
      } else if (!line.startsWith("#")) {
        members = new HashSet<>();
        released.put(line, members);
      }
    }
    List<String> breaks = new ArrayList<>();
    for (Map.Entry<String, Set<String>> type : released.entrySet()) {
      breaks(type.getValue(), Class.forName(type.getKey()))
          .forEach(entry -> breaks.add(type.getKey() + " " + entry));
    }
    assertThat(breaks, empty());
  }

  /** An interface as it was released. */
  public interface Before {
    int size();

    List<String> names();
  }

  /** The same after some careless changes, and one harmless one. */
  public interface After {
    int size();

    List<Object> names();

    default void added() {}
  }

  @Test
  void aChangedTypeIsABreak() {
    assertEquals(
        List.of(
            "has lost: java.util.List<java.lang.String> names()",
            "now demands: java.util.List<java.lang.Object> names()"),
        breaks(entries(Before.class), After.class));
  }

  private static List<String> breaks(Set<String> released, Class<?> type) {
    Set<String> present = entries(type);
    return Stream.concat(
            released.stream()
                .filter(entry -> !entry.startsWith(ABSTRACT) && !present.contains(entry))
                .map(entry -> "has lost: " + entry),
            present.stream()
                .filter(entry -> entry.startsWith(ABSTRACT) && !released.contains(entry))
                .map(entry -> "now demands: " + entry.substring(ABSTRACT.length())))
        .toList();
  }

  private static Set<String> entries(Class<?> type) {
    Set<String> entries = new TreeSet<>();
    boolean extensible = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    if (Modifier.isPublic(type.getModifiers())) {
      entries.add(type.isInterface() ? "is a public interface" : "is a public class");
    }
    if (extensible) {
      entries.add("is extensible");
    }
    for (Class<?> parent : TypeToken.of(type).getTypes().rawTypes()) {
      if (parent != type && parent != Object.class && !parent.getName().contains(".internal.")) {
        entries.add("is a " + parent.getName());
      }
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      entries.add("new" + signature(constructor));
    }
    for (Field field : type.getFields()) {
      if (isOurs(field)) {
        entries.add(typed(field, field.getGenericType()));
      }
    }
    for (Method method : type.getMethods()) {
      String entry = typed(method, method.getGenericReturnType()) + signature(method);
      if (isOurs(method)) {
        entries.add(entry);
      }
      if (extensible && Modifier.isAbstract(method.getModifiers())) {
        entries.add(ABSTRACT + entry);
      }
    }
    return entries;
  }

  private static boolean isOurs(Member member) {
    return !member.isSynthetic() && member.getDeclaringClass().getName().startsWith("dev.lockstep");
  }

  private static String typed(Member member, Type type) {
    return (Modifier.isStatic(member.getModifiers()) ? "static " : "")
        + type.getTypeName()
        + " "
        + member.getName();
  }

  private static String signature(java.lang.reflect.Executable code) {
    return "("
        + names(code.getGenericParameterTypes())
        + (code.isVarArgs() ? "..." : "")
        + ")"
        + (code.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(code.getExceptionTypes()));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
