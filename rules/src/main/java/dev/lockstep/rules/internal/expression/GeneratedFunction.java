package dev.lockstep.rules.internal.expression;

import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumUtils;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.FieldDeclaration;
import org.apache.calcite.linq4j.tree.MemberDeclaration;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.linq4j.tree.Statement;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.jspecify.annotations.Nullable;

/** Calcite's own implementation of one call, compiled with Janino. */
final class GeneratedFunction {
  /** Timestamps reach generated code as wall-clock times, so to that code the zone is UTC. */
  private static final DataContext CONTEXT =
      DataContexts.of(
          Map.of(
              DataContext.Variable.TIME_ZONE.camelName,
              TimeZone.getTimeZone("UTC"),
              DataContext.Variable.LOCALE.camelName,
              Locale.US,
              DataContext.Variable.TIME_FRAME_SET.camelName,
              TimeFrames.CORE,
              DataContext.Variable.USER.camelName,
              "lockstep",
              DataContext.Variable.SYSTEM_USER.camelName,
              "lockstep"));

  private final Function1<DataContext, Function1<@Nullable Object[], @Nullable Object>> factory;

  private GeneratedFunction(
      Function1<DataContext, Function1<@Nullable Object[], @Nullable Object>> factory) {
    this.factory = factory;
  }

  /** Compiles a call on a row of the given types, or returns null if Calcite has no code for it. */
  @SuppressWarnings("unchecked") // The generated class is a raw Function1.
  static @Nullable GeneratedFunction compile(
      RexCall call, List<RelDataType> inputs, RexBuilder builder) {
    try {
      ClassBodyEvaluator compiler = new ClassBodyEvaluator();
      compiler.setImplementedInterfaces(new Class<?>[] {Function1.class});
      compiler.setParentClassLoader(GeneratedFunction.class.getClassLoader());
      compiler.cook(new StringReader(source(call, inputs, builder)));
      return new GeneratedFunction(
          (Function1<DataContext, Function1<@Nullable Object[], @Nullable Object>>)
              compiler.getClazz().getDeclaredConstructor().newInstance());
    } catch (CompileException
        | IOException
        | ReflectiveOperationException
        | RuntimeException
        | AssertionError e) {
      return null;
    }
  }

  /** Returns the function, for use by one thread. */
  Function1<@Nullable Object[], @Nullable Object> newInstance() {
    return factory.apply(CONTEXT);
  }

  private static String source(RexCall call, List<RelDataType> inputs, RexBuilder builder) {
    JavaTypeFactory types =
        builder.getTypeFactory() instanceof JavaTypeFactory own
            ? own
            : new JavaTypeFactoryImpl(builder.getTypeFactory().getTypeSystem());
    List<String> names = IntStream.range(0, inputs.size()).mapToObj(i -> "argument" + i).toList();
    RexProgramBuilder program =
        new RexProgramBuilder(types.createStructType(inputs, names), builder);
    program.addProject(call, "result");

    ParameterExpression context = Expressions.parameter(Object.class, "context");
    ParameterExpression arguments = Expressions.parameter(Object.class, "arguments");
    BlockBuilder outer = new BlockBuilder();
    outer.add(
        Expressions.declare(
            Modifier.FINAL, DataContext.ROOT, Expressions.convert_(context, DataContext.class)));
    BlockBuilder body = new BlockBuilder();
    RexToLixTranslator.InputGetter getter =
        (block, index, storage) -> {
          Type form =
              inputs.get(index).isStruct() ? Object[].class : types.getJavaClass(inputs.get(index));
          Expression value =
              Expressions.arrayIndex(
                  Expressions.convert_(arguments, Object[].class), Expressions.constant(index));
          return EnumUtils.convert(
              Expressions.convert_(value, form), storage == null ? form : storage);
        };
    Expression result =
        RexToLixTranslator.translateProjects(
                program.getProgram(false),
                types,
                SqlConformanceEnum.LENIENT,
                body,
                outer,
                null,
                DataContext.ROOT,
                getter,
                null)
            .get(0);
    body.add(Expressions.return_(null, Expressions.box(result)));
    MemberDeclaration apply =
        Expressions.methodDecl(
            Modifier.PUBLIC, Object.class, "apply", List.of(arguments), body.toBlock());
    outer.add(
        Expressions.return_(null, Expressions.new_(Function1.class, List.of(), List.of(apply))));
    Statement statements = outer.toBlock().accept(new WithoutStatics());
    return "public Object apply(final Object context) " + Expressions.toString(statements);
  }

  /** Calcite keeps caches of patterns in static fields, and not all of them are thread-safe. */
  private static final class WithoutStatics extends Shuttle {
    @Override
    public MemberDeclaration visit(FieldDeclaration field, @Nullable Expression initializer) {
      return Expressions.fieldDecl(field.modifier & ~Modifier.STATIC, field.parameter, initializer);
    }
  }
}
