package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * Headless Chromium from the PATH. Selenium Manager, which would download a browser and send
 * statistics, is left off the class path.
 */
final class Browser implements AutoCloseable {
  /** Generous, since the machine may be busy. Nothing that passes waits for it. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** What the console says of a broken connection or a refused request, which tests bring about. */
  private static final Pattern PROVOKED =
      Pattern.compile("net::ERR_|WebSocket connection|/api/v1/\\S* - Failed to load");

  private final ChromeDriverService service;
  private final RemoteWebDriver driver;

  Browser() throws IOException {
    var options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--window-size=1440,1000",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--autoplay-policy=document-user-activation-required");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setAcceptInsecureCerts(true);
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver"))
            .usingAnyFreePort()
            .build();
    service.start();
    driver = new RemoteWebDriver(service.getUrl(), options, false);
  }

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(names[0] + " is not on the PATH"))
        .toFile();
  }

  /** Repeats assertions, or an action that the page is not ready for, until they pass. */
  void eventually(Runnable step) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(step::run);
  }

  void open(URI page) {
    driver.get(page.toString());
  }

  void reload() {
    driver.navigate().refresh();
  }

  /** Opens a page in a second tab, and closes that after the steps. */
  void inAnotherTab(URI page, Runnable steps) {
    String first = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB);
    try {
      open(page);
      steps.run();
    } finally {
      driver.close();
      driver.switchTo().window(first);
    }
  }

  /** Sets the size of the page itself, which may be less than any window's. */
  void resize(int width, int height) throws IOException, InterruptedException {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        "{'width':%d,'height':%d,'deviceScaleFactor':1,'mobile':false}".formatted(width, height));
  }

  /** Runs a command of Chromium's DevTools protocol. Single quotes stand for double ones. */
  void devTools(String name, String parameters) throws IOException, InterruptedException {
    String command = ("{'cmd':'" + name + "','params':" + parameters + "}").replace('\'', '"');
    var request =
        HttpRequest.newBuilder(
                URI.create(
                    service.getUrl() + "/session/" + driver.getSessionId() + "/goog/cdp/execute"))
            .POST(HttpRequest.BodyPublishers.ofString(command));
    var client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    assertThat(client.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(200);
  }

  /** Whether an element is neither covered, nor out of view, nor too narrow for what it holds. */
  boolean showsWhole(WebElement element) {
    String script =
        """
   const [it] = arguments, box = it.getBoundingClientRect();
   const corners = [[box.left + 5, box.top + 5], [box.right - 5, box.bottom - 5]];
   return it.scrollWidth <= Math.ceil(box.width)
     && corners.every((at) => it.contains(document.elementFromPoint(...at)));
   """;
    return Boolean.TRUE.equals(driver.executeScript(script, element));
  }

  /** For a field whose keys depend on the browser's language. */
  void setValue(String selector, String value) {
    driver.executeScript(
        "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('change'))",
        find(selector),
        value);
  }

  void borrowCookies(Browser other) {
    other.driver.manage().getCookies().forEach(driver.manage()::addCookie);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  List<WebElement> findAll(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** What a user can read there: nothing, if it is hidden. */
  String text(String selector) {
    return find(selector).getText();
  }

  String address() {
    return driver.getCurrentUrl();
  }

  String title() {
    return driver.getTitle();
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(text(selector)).as(selector).contains(parts));
  }

  void awaitBlank(String selector) {
    eventually(() -> assertThat(text(selector)).as(selector).isEmpty());
  }

  void click(String selector) {
    eventually(() -> find(selector).click());
  }

  /** Replaces what a field holds, and presses Enter. */
  void enter(String selector, String text) {
    eventually(() -> find(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER));
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Moves the mouse to a place on the map, in pixels right and down from its middle. */
  Actions onMap(int right, int down) {
    return new Actions(driver).moveToElement(find("#map"), right, down);
  }

  byte[] mapPicture() {
    return find("#map").getScreenshotAs(OutputType.BYTES);
  }

  /** Scripts' exceptions and breaches of the security policy, since this was last asked. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(line -> !PROVOKED.matcher(line).find())
        .toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
