package weblog.sample;

import java.util.ArrayList;
import java.util.List;
import weblog.sample.Request.Client;

/**
 * Collects the requests that a story plants. For a new host that opens the home page twice, half an
 * hour apart: {@code stage.stranger().gets("/").after(1800).gets("/")}.
 */
final class Stage {
  final List<Request> requests = new ArrayList<>();
  private final Plot plot;

  Stage(Plot plot) {
    this.plot = plot;
  }

  /** Returns a host that nothing else in the log uses, on some morning. */
  Actor stranger() {
    return actor(Clients.person(plot.stranger())).at(someMorning());
  }

  Actor actor(Client client) {
    return new Actor(client);
  }

  /** Picks one that leaves the next day in the log too. */
  int someMorning() {
    return morningOf(plot.between(plot.firstDay, Decoys.LAST_DAY - 2));
  }

  /** Picks a time from 07:00 to 12:00, which leaves half a day for whatever starts then. */
  int morningOf(int day) {
    return day * Plot.DAY + plot.between(7 * Plot.HOUR, 12 * Plot.HOUR);
  }

  /** A client and its clock. Requests of one second are logged in the order of the calls. */
  final class Actor {
    private Client client;
    private int second;

    private Actor(Client client) {
      this.client = client;
    }

    Actor at(int time) {
      second = time;
      return this;
    }

    Actor after(int seconds) {
      return at(second + seconds);
    }

    Actor logsInAs(String user) {
      client = new Client(client.host(), client.agent(), user);
      return this;
    }

    Actor gets(String path) {
      return asks(path, 200);
    }

    Actor asks(String path, int status) {
      requests.add(Request.get(second, client, path, status, Request.NONE));
      return this;
    }

    /** Leaves the protocol out, so that the lab reads the path as empty. */
    Actor asksUnreadably(String path, int status) {
      requests.add(
          Request.get(second, client, path, status, Request.NONE).writtenAs("GET " + path));
      return this;
    }
  }
}
