package dev.latido.cli.notify;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.CommandException;
import dev.latido.cli.Secrets;
import dev.latido.cli.Stop;
import dev.latido.cli.UsageException;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.alarm.Alert;
import dev.latido.schema.IncidentRecord;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido notify}. */
@API(status = API.Status.INTERNAL)
@Command(
    name = "notify",
    description = "Delivers incidents, and the job's own failure, to webhooks and Alertmanager.")
public final class NotifyCommand implements Callable<Integer> {
  private static final String SECRET = "LATIDO_WEBHOOK_SECRET";
  private static final String AUTHORIZATION = "LATIDO_ALERTMANAGER_AUTHORIZATION";

  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Option(names = "--webhook", paramLabel = "URL", description = "May be given several times.")
  private List<URI> webhooks = new ArrayList<>();

  @Option(names = "--alertmanager", paramLabel = "URL", description = "May be given several times.")
  private List<URI> alertmanagers = new ArrayList<>();

  @Option(
      names = "--secret-file",
      paramLabel = "FILE",
      description = "Holds the webhooks' signing secret. Without it, " + SECRET + " is read.")
  private @Nullable Path secretFile;

  @Option(
      names = "--authorization-file",
      paramLabel = "FILE",
      description =
          "Holds the Authorization header for Alertmanager. Without it, "
              + AUTHORIZATION
              + " is read.")
  private @Nullable Path authorizationFile;

  @Option(
      names = "--priority",
      paramLabel = "LEVEL",
      description = "The lowest to deliver: high, medium or low (default: medium).")
  private Alert.Priority priority = Alert.Priority.MEDIUM;

  @Option(
      names = "--cohort",
      paramLabel = "NAME",
      description = "Deliver only for the patients of these cohorts.")
  private List<String> cohorts = new ArrayList<>();

  @Option(
      names = "--with-waveforms",
      description = "Add the alert and its waveforms to what a webhook gets.")
  private boolean withWaveforms;

  @Override
  public Integer call() {
    List<Receiver> receivers = receivers();
    KafkaCluster cluster = broker.settings().kafka().cluster();
    List<Notifier> notifiers =
        receivers.stream()
            .map(
                one ->
                    new Notifier(
                        cluster,
                        one,
                        this::wants,
                        withWaveforms && one instanceof Webhook,
                        this::note))
            .toList();
    List<CompletableFuture<Void>> running =
        notifiers.stream()
            .map(one -> CompletableFuture.runAsync(one, work -> new Thread(work).start()))
            .toList();
    spec.commandLine().getOut().println("ready");
    spec.commandLine().getOut().flush();
    boolean ended = false;
    while (!ended) {
      ended =
          Stop.await(Duration.ofSeconds(1)) || running.stream().anyMatch(CompletableFuture::isDone);
    }
    notifiers.forEach(Notifier::stop);
    try {
      running.forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw new CommandException("cannot go on delivering", e);
    }
    return 0;
  }

  private boolean wants(IncidentRecord incident) {
    boolean urgent =
        Stream.of(Alert.Priority.values())
            .filter(level -> level.compareTo(priority) > 0)
            .noneMatch(level -> level.name().equals(incident.getPriority()));
    return urgent && (cohorts.isEmpty() || !Collections.disjoint(cohorts, incident.getCohorts()));
  }

  private List<Receiver> receivers() {
    List<Receiver> receivers = new ArrayList<>();
    String secret = Secrets.read("--secret-file", secretFile, SECRET);
    for (URI url : new LinkedHashSet<>(webhooks)) {
      if (secret == null) {
        throw new UsageException(
            "a webhook needs a signing secret; give --secret-file or set " + SECRET);
      }
      receivers.add(Receiver.webhook(checked(url), secret));
    }
    String authorization = Secrets.read("--authorization-file", authorizationFile, AUTHORIZATION);
    if (authorization != null && !authorization.matches("[ -~]+")) {
      throw new UsageException("the authorization must be one line, such as: Bearer TOKEN");
    }
    new LinkedHashSet<>(alertmanagers)
        .forEach(url -> receivers.add(Receiver.alertmanager(checked(url), authorization)));
    if (receivers.isEmpty()) {
      throw new UsageException("give --webhook or --alertmanager");
    }
    return receivers;
  }

  private static URI checked(URI url) {
    if (!Set.of("http", "https").contains(String.valueOf(url.getScheme()))
        || url.getHost() == null
        || url.getUserInfo() != null) {
      throw new UsageException(
          "a receiver's URL starts with http:// or https://, and holds no password");
    }
    return url;
  }

  private void note(String line) {
    spec.commandLine().getErr().println("latido: " + SafeText.forTerminal(line));
  }
}
