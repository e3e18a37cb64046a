/**
 * The measurements behind docs/performance.md. {@link EngineComparison} runs the workload on
 * Lockstep and its peers; the others time kernels, operators, a cold start and a server under load.
 */
@NullMarked
package dev.lockstep.benchmarks;

import org.jspecify.annotations.NullMarked;
