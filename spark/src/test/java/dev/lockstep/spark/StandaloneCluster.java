package dev.lockstep.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.ui.WebUI;
import scala.Option;

/**
 * A process with Spark's master and two of its workers, on the loopback address. It writes the
 * master's URL to a file, and ends when its standard input does.
 */
final class StandaloneCluster {
  private static final String HOST = "127.0.0.1";
  private static final int WORKER_MEGABYTES = 1024;

  private StandaloneCluster() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    SparkConf configuration = new SparkConf();
    LoopbackSessions.PRIVATE.forEach(configuration::set);
    SecurityManager security =
        new SecurityManager(
            configuration, Option.empty(), SecurityManager.$lessinit$greater$default$3());
    CountDownLatch started = new CountDownLatch(3);

    RpcEnv master = RpcEnv.create(Master.SYSTEM_NAME(), HOST, 0, configuration, security, false);
    master.setupEndpoint(
        Master.ENDPOINT_NAME(),
        new Master(master, master.address(), 0, security, configuration) {
          @Override
          public void onStart() {
            super.onStart();
            stopPages(org$apache$spark$deploy$master$Master$$webUi(), started);
          }
        });
    for (int number = 0; number < 2; number++) {
      RpcEnv worker = RpcEnv.create("worker" + number, HOST, 0, configuration, security, false);
      worker.setupEndpoint(
          Worker.ENDPOINT_NAME(),
          new Worker(
              worker,
              0,
              1,
              WORKER_MEGABYTES,
              new RpcAddress[] {master.address()},
              Worker.ENDPOINT_NAME(),
              folder.resolve("worker" + number).toString(),
              configuration,
              security,
              Option.empty(),
              null) {
            @Override
            public void onStart() {
              super.onStart();
              stopPages(org$apache$spark$deploy$worker$Worker$$webUi(), started);
            }
          });
    }
    started.await();
    Path written = Files.writeString(folder.resolve("url"), master.address().toSparkURL());
    Files.move(written, folder.resolve("master"));
    System.in.readAllBytes();
    System.exit(0);
  }

  /** No setting keeps a master or a worker from serving web pages, so they are stopped at once. */
  private static void stopPages(WebUI pages, CountDownLatch started) {
    pages.stop();
    started.countDown();
  }
}
