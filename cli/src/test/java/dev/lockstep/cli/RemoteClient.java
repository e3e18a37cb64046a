package dev.lockstep.cli;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** A program that knows only JDBC: it prints the first column of a query with one parameter. */
final class RemoteClient {
  private RemoteClient() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        PreparedStatement query = connection.prepareStatement(arguments[1])) {
      query.setString(1, arguments[2]);
      ResultSet results = query.executeQuery();
      while (results.next()) {
        System.out.println(results.getString(1));
      }
    }
  }
}
