package dev.latido.cli.latepotential;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.plot.Page;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.OutputOptions;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.schema.Modality;
import dev.latido.simulator.LatePotentialGroup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Studies the late potentials of recordings, or of the six simulated groups. */
@Command(
    name = "late-potentials",
    description = {
      "Measures and plots ventricular late potentials.",
      "A recording needs X, Y and Z leads at 1,000 Hz or more."
    })
public final class LatePotentialsCommand implements Callable<Integer> {
  private static final String PAGE = "late-potentials.html";
  private static final String STUDIES = "late-potentials.csv";
  private static final String ACCURACY = "late-potentials-accuracy.csv";
  private static final String GROUPS = "late-potentials-groups.csv";
  private static final int LARGEST_GROUP = 500;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions reading;
  @Mixin private OutputOptions output;
  @Mixin private StudyOptions choices;

  @Parameters(arity = "0..*", paramLabel = "RECORD", description = "Recordings, or their folders.")
  private List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "A CSV file with patient_id and has_late_potential (true or false).")
  private @Nullable Path labelFile;

  @Option(names = "--simulate", description = "Study the six simulated groups, not recordings.")
  private boolean simulate;

  @Option(
      names = "--group-size",
      paramLabel = "N",
      description = "Subjects in each simulated group (default: ${DEFAULT-VALUE}).")
  private int groupSize = LatePotentialGroup.SIZE;

  @Option(names = "--seed", description = "Of the simulation (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  private final Page page = new Page("Late potentials");

  @Override
  public Integer call() {
    if (simulate != inputs.isEmpty() || (simulate && labelFile != null)) {
      throw new UsageException("give either recordings, with any --labels, or --simulate");
    }
    if (groupSize < 1 || groupSize > LARGEST_GROUP) {
      throw new UsageException("--group-size is from 1 to " + LARGEST_GROUP + ", not " + groupSize);
    }
    AnalysisSettings settings = common.settings(choices.asSettings()).analysis();
    Examination examination = new Examination(settings.ecg(), settings.latePotentials());

    try (OutputFolder folder = output.open(fileNames())) {
      int exitCode =
          simulate ? studyGroups(examination, folder) : studyRecordings(examination, folder);
      folder.write(PAGE, page.html());
      folder.commit();
      spec.commandLine()
          .getErr()
          .println("Wrote " + SafeText.forTerminal(folder.path().resolve(PAGE).toString()));
      return exitCode;
    }
  }

  private List<String> fileNames() {
    if (simulate) {
      return List.of(PAGE, STUDIES, ACCURACY, GROUPS);
    }
    return labelFile != null ? List.of(PAGE, STUDIES, ACCURACY) : List.of(PAGE, STUDIES);
  }

  private int studyGroups(Examination examination, OutputFolder folder) {
    SimulatedGroups groups =
        new SimulatedGroups(examination, seed, groupSize, spec.commandLine().getErr());
    show("Simulated groups", groups.sheet()).save(folder, GROUPS);
    page.note("Simulated late potentials test the method. They do not show diagnostic accuracy.");
    showAccuracy(groups.subjects(), groups.labels(), folder);
    plotStudies(groups.subjects(), folder);
    return ExitCode.OK;
  }

  private int studyRecordings(Examination examination, OutputFolder folder) {
    Map<String, Boolean> labels = labelFile == null ? Map.of() : Accuracy.readLabels(labelFile);
    Opened opened = reading.openAll(inputs, spec.commandLine().getErr());
    List<Subject> subjects = new ArrayList<>();
    for (Recording recording : opened.recordings()) {
      recording.stream(Modality.ECG)
          .flatMap(ecg -> examination.of(recording.patientId(), recording.load(Modality.ECG)))
          .ifPresentOrElse(
              subjects::add, () -> note(recording.path() + ": has no X, Y and Z leads"));
    }
    if (subjects.isEmpty()) {
      throw new UsageException(
          "no recording has X, Y and Z leads; `latido inspect FILE` lists the channels");
    }
    if (labelFile != null) {
      checkLabels(subjects, labels);
    }
    show("Studies", new StudyViews(choices.filters()).summary(subjects));
    if (labelFile != null) {
      showAccuracy(subjects, labels, folder);
    }
    plotStudies(subjects, folder);
    return subjects.size() < opened.recordings().size() ? ExitCode.USAGE : opened.exitCode();
  }

  private void checkLabels(List<Subject> subjects, Map<String, Boolean> labels) {
    List<String> unlabelled =
        subjects.stream().map(Subject::patientId).filter(id -> !labels.containsKey(id)).toList();
    if (unlabelled.size() == subjects.size()) {
      throw new UsageException(
          "--labels names none of the recordings, such as " + SafeText.quoted(unlabelled.get(0)));
    }
    unlabelled.forEach(id -> note(id + " has no label, and is left out of the accuracy"));
  }

  private void showAccuracy(
      List<Subject> subjects, Map<String, Boolean> labels, OutputFolder folder) {
    Accuracy accuracy = new Accuracy(subjects, labels, choices.filters());
    show("Against the labels", accuracy.sheet()).save(folder, ACCURACY);
    page.plot(accuracy.rocSpace());
  }

  private void plotStudies(List<Subject> subjects, OutputFolder folder) {
    StudyViews views = new StudyViews(choices.filters());
    views.sheet(subjects).save(folder, STUDIES);
    page.heading("The last study of each subject");
    for (int i = 0; i < subjects.size(); i++) {
      views.addTo(page, subjects.get(i), i == 0);
    }
  }

  private Sheet show(String title, Sheet sheet) {
    sheet.print(title, spec.commandLine().getOut());
    sheet.addTo(page.heading(title));
    return sheet;
  }

  private void note(String line) {
    spec.commandLine().getErr().println("latido: " + SafeText.forTerminal(line));
  }
}
