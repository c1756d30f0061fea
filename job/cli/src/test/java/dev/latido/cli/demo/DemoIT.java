package dev.latido.cli.demo;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Latido;
import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.DashboardCommand;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The two commands that serve a dashboard, side by side on the demo's broker. */
@Timeout(180)
class DemoIT {
  private static final String TOKEN = "0123456789abcdef";
  private static final String ADDRESS = "Dashboard: (\\S+)\\s";
  private static final String ALL_BEDS = "\"found\":(12),";

  @Test
  void theDemoAvoidsATakenPortAndASecondDashboardShowsItsWard(@TempDir Path folder)
      throws Exception {
    StringWriter demoSaid = new StringWriter();
    PrintWriter out = new PrintWriter(demoSaid);
    var demo = new FutureTask<>(() -> Latido.run(out, out, "demo", "--duration", "15s"));
    String demoUrl;
    try (Closeable unused = take(Dashboard.DEFAULT_PORT)) {
      new Thread(demo).start();
      demoUrl = await(demoSaid::toString, ADDRESS);
    }
    assertThat(URI.create(demoUrl).getPort()).isNotEqualTo(Dashboard.DEFAULT_PORT);

    StringWriter said = new StringWriter();
    String[] options = {
      "--port=0",
      "--bootstrap-servers=" + await(demoSaid::toString, "Kafka at ([\\d.]+:\\d+)\\."),
      "--token-file=" + Files.writeString(folder.resolve("token"), TOKEN + "\n")
    };
    CommandLine command = new CommandLine(new DashboardCommand()).setOut(new PrintWriter(said));
    var dashboard = new FutureTask<>(() -> command.execute(options));
    Thread serving = new Thread(dashboard);
    serving.start();
    try {
      String url = await(said::toString, ADDRESS);
      assertThat(ward(url, "wrong").statusCode()).isEqualTo(401);
      await(() -> ward(demoUrl, "none").body(), ALL_BEDS);
      await(() -> ward(url, TOKEN).body(), ALL_BEDS);
    } finally {
      serving.interrupt();
    }
    assertThat(dashboard.get(60, SECONDS)).isZero();
    assertThat(demo.get(120, SECONDS)).as(demoSaid.toString()).isZero();
  }

  private static Closeable take(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (BindException takenAlready) {
      return () -> {};
    }
  }

  private static HttpResponse<String> ward(String url, String token) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "api/ward"))
            .header("Authorization", "Bearer " + token)
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  /** Returns the pattern's first group, once the text holds it. */
  private static String await(Callable<String> text, String pattern) throws Exception {
    Matcher found = Pattern.compile(pattern).matcher("");
    while (!found.reset(text.call()).find()) {
      Thread.sleep(200);
    }
    return found.group(1);
  }
}
