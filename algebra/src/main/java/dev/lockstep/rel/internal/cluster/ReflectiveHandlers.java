package dev.lockstep.rel.internal.cluster;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.CyclicMetadataException;
import org.apache.calcite.rel.metadata.DelegatingMetadataRel;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.NullSentinel;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * Dispatches metadata questions by reflection, and remembers the answers. Calcite's usual
 * dispatcher is compiled with Janino for each kind of question, which would delay a process's first
 * query; its reflective one remembers nothing, which takes exponential time.
 */
final class ReflectiveHandlers implements MetadataHandlerProvider {
  private final ClassValue<Object> dispatchers;

  ReflectiveHandlers(RelMetadataProvider provider) {
    this.dispatchers =
        new ClassValue<>() {
          @Override
          protected Object computeValue(Class<?> kind) {
            return Proxy.newProxyInstance(
                kind.getClassLoader(), new Class<?>[] {kind}, new Dispatcher(provider, kind));
          }
        };
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> kind) {
    return kind.cast(dispatchers.get(kind));
  }

  /** A handler's method for one class of node. */
  private record Target(Object handler, Method method) {}

  /** Answers one kind of question. The arguments are the node, the query and any others. */
  private static final class Dispatcher implements InvocationHandler {
    private final RelMetadataProvider provider;
    private final Class<?> kind;
    private final Map<List<Object>, Target> targets = new ConcurrentHashMap<>();

    Dispatcher(RelMetadataProvider provider, Class<?> kind) {
      this.provider = provider;
      this.kind = kind;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method question, Object[] arguments)
        throws Throwable {
      RelNode node = (RelNode) arguments[0];
      while (node instanceof DelegatingMetadataRel delegating) {
        node = delegating.getMetadataDelegateRel();
      }
      RelMetadataQuery query = (RelMetadataQuery) arguments[1];
      List<Object> key = new ArrayList<>(Arrays.asList(arguments).subList(1, arguments.length));
      key.set(0, question);
      Object known = query.map.get(node, key);
      if (known == NullSentinel.ACTIVE) {
        throw new CyclicMetadataException();
      }
      if (known != null) {
        return known == NullSentinel.INSTANCE ? null : known;
      }
      Class<?> nodeClass = node.getClass();
      Target target =
          targets.computeIfAbsent(
              List.of(question, nodeClass), unused -> find(question, nodeClass));
      arguments[0] = node;
      query.map.put(node, key, NullSentinel.ACTIVE);
      try {
        Object answer = target.method().invoke(target.handler(), arguments);
        query.map.put(node, key, NullSentinel.mask(answer));
        return answer;
      } catch (InvocationTargetException e) {
        query.clearCache(node);
        throw Objects.requireNonNullElse(e.getCause(), e);
      }
    }

    /** Returns the most specific method of the first handler that has one for a class. */
    @SuppressWarnings("unchecked") // The kind came to the provider as a handler's class.
    private Target find(Method question, Class<?> nodeClass) {
      for (MetadataHandler<?> handler :
          provider.handlers((Class<? extends MetadataHandler<?>>) kind)) {
        Method best = null;
        for (Method method : handler.getClass().getMethods()) {
          if (method.getName().equals(question.getName())
              && method.getParameterCount() == question.getParameterCount()
              && method.getParameterTypes()[0].isAssignableFrom(nodeClass)
              && (best == null
                  || best.getParameterTypes()[0].isAssignableFrom(method.getParameterTypes()[0]))) {
            best = method;
          }
        }
        if (best != null) {
          return new Target(handler, best);
        }
      }
      throw new IllegalArgumentException("Nothing answers " + question + " for " + nodeClass);
    }
  }
}
