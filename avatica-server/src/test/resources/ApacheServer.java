package com.example;

import dev.lockstep.server.LockstepMetaFactory;
import java.util.List;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.LocalService;
import org.apache.calcite.avatica.server.AvaticaProtobufHandler;
import org.apache.calcite.avatica.server.HttpServer;
import org.eclipse.jetty.server.ServerConnector;

/**
 * A team's own program around Apache's server. It prints its address, and runs until its input
 * ends. It is compiled as it is launched, since it needs Jetty 9 where this module has Jetty 12.
 */
public final class ApacheServer {
  public static void main(String[] arguments) throws Exception {
    Meta meta = new LockstepMetaFactory().create(List.of(arguments));
    HttpServer server =
        new HttpServer(0, new AvaticaProtobufHandler(new LocalService(meta))) {
          @Override
          protected ServerConnector configureConnector(ServerConnector connector, int port) {
            connector.setHost("127.0.0.1");
            return super.configureConnector(connector, port);
          }
        };
    server.start();
    System.out.println("http://127.0.0.1:" + server.getPort());
    System.in.readAllBytes();
    server.stop();
    ((AutoCloseable) meta).close();
  }
}
