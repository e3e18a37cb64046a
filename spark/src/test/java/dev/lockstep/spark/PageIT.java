package dev.lockstep.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java example of docs/spark.md, and checks the rows shown after it. */
class PageIT {
  private static final Pattern EXAMPLE =
      Pattern.compile("```java\n(.*?)```\\s*```text\n(.*?)```", Pattern.DOTALL);

  @Test
  void exampleGivesTheRowsShown(@TempDir Path folder) throws Exception {
    Matcher example = EXAMPLE.matcher(Files.readString(Path.of("../docs/spark.md")));
    assertTrue(example.find());
    String code =
        """
        import dev.lockstep.spark.LockstepSpark;
        import org.apache.spark.sql.*;
        public class Example {
          public static void run(SparkSession spark) { %s }
        }
        """
            .formatted(example.group(1).replace("\"examples/", "\"../examples/"));
    String source = Files.writeString(folder.resolve("Example.java"), code).toString();
    String libraries = System.getProperty("java.class.path");
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", libraries, source));

    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      Method run = loader.loadClass("Example").getMethod("run", SparkSession.class);
      scala.Console.withOut(shown, () -> invoke(run));
    }
    assertEquals(example.group(2).strip(), shown.toString(UTF_8).strip());
  }

  private static Object invoke(Method run) {
    try {
      return run.invoke(null, LoopbackSessions.local());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
