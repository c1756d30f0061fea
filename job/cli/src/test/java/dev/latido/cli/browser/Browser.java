package dev.latido.cli.browser;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.print.PageSize;
import org.openqa.selenium.print.PrintOptions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium from the PATH. Selenium is given both programs, so it downloads nothing. */
final class Browser implements AutoCloseable {
  /** An id that would run a script if a page took it for markup. */
  static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static final String ABSENT =
      "The browser tests are skipped: they need chromium and chromedriver on the PATH.";

  /** Only a failing test waits this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  /** Selenium warns that it has no DevTools client for this version, and none is used. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private static final String COUNT_PIXELS =
      """
      const [caption, series] = arguments;
      const canvas = [...document.querySelectorAll("figure")]
        .find((figure) => figure.querySelector("figcaption").textContent.startsWith(caption))
        ?.querySelector(".uplot canvas");
      if (!canvas?.width) return 0;
      const hex = getComputedStyle(canvas).getPropertyValue("--series-" + series).trim();
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] > 100 && wanted.every((value, c) => Math.abs(data[i + c] - value) < 16)) count++;
      }
      return count;
      """;

  private final ChromeDriver driver;

  private Browser(ChromeDriver driver) {
    this.driver = driver;
  }

  /** Skips the calling tests, and says so, where there is no browser. */
  static Browser start() {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      System.err.println(ABSENT);
    }
    assumeTrue(chromium.isPresent() && chromedriver.isPresent(), ABSENT);
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(chromium.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1280,1000");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.orElseThrow()).build();
    return new Browser(new ChromeDriver(service, options));
  }

  static Optional<File> onPath(String... names) {
    String[] folders = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator);
    return Stream.of(names)
        .flatMap(name -> Stream.of(folders).map(folder -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  /** Loads a page afresh, and forgets the errors of the one before. */
  void open(String url) {
    driver.get("about:blank");
    List<String> unused = errors();
    driver.get(url);
  }

  /** The text that is visible in each match, read in one step since a live page keeps changing. */
  List<String> texts(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])]"
            + ".filter(e => e.checkVisibility()).map(e => e.innerText)";
    return ((List<?>) driver.executeScript(script, selector))
        .stream().map(String::valueOf).toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** Types wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** How many pixels have the colour of a series, in the first plot whose caption starts so. */
  long pixels(String caption, int series) {
    return (Long) driver.executeScript(COUNT_PIXELS, caption, series);
  }

  /** How many sheets of A4 the page takes. */
  long printedPages() throws IOException {
    PrintOptions options = new PrintOptions();
    options.setPageSize(PageSize.ISO_A4);
    byte[] pdf = Base64.getDecoder().decode(driver.print(options).getContent());
    keep("printed.pdf", pdf);
    return Pattern.compile("/Type\\s*/Page\\b")
        .matcher(new String(pdf, StandardCharsets.ISO_8859_1))
        .results()
        .count();
  }

  /** Saves a screenshot to look at, if the property latido.screenshots names a folder. */
  void shoot(String name) throws IOException {
    keep(name + ".png", driver.getScreenshotAs(OutputType.BYTES));
  }

  private static void keep(String name, byte[] bytes) throws IOException {
    String folder = System.getProperty("latido.screenshots");
    if (folder != null) {
      Files.write(Files.createDirectories(Path.of(folder)).resolve(name), bytes);
    }
  }

  /** Script errors, failed requests and breaches of the content policy, since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void awaitText(String selector, String part) {
    await(selector + " to show " + part, () -> text(selector).contains(part));
  }

  void await(String what, BooleanSupplier condition) {
    new WebDriverWait(driver, PATIENCE, Duration.ofMillis(200))
        .withMessage(() -> what + "; errors: " + errors() + "; the page shows:\n" + text("body"))
        .until(unused -> condition.getAsBoolean());
  }

  @Override
  public void close() {
    driver.quit();
  }
}
