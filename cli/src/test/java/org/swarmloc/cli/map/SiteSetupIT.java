package org.swarmloc.cli.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drawing a site in Chromium, on a server that has tokens. */
class SiteSetupIT {
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "surveyor": {"job": 9007199254740993},
       "features": [
        {"type": "Feature", "properties": {"kind": "tree", "species": "lime"},
         "geometry": {"type": "Point", "coordinates": [3, 3]}},
        {"type": "Feature", "properties": {"kind": "room", "id": "Hall", "carpet": true},
         "geometry": {"type": "Polygon", "coordinates": [[[0,0],[40,0],[40,20],[0,20],[0,0]]]}}]}
      """;

  @AutoClose private static Server server;
  @AutoClose private static Browser browser;

  @BeforeAll
  static void signInToViewAndThenToAdminister(@TempDir Path folder) throws Exception {
    server = new Server(folder, SITE);
    browser = new Browser();
    browser.open(server.page());
    browser.enter("#token", "a guess");
    browser.awaitText("#sign-in-error", "not one of this server's");
    browser.enter("#token", Server.VIEW_TOKEN);
    browser.awaitText("#connection", "Connected");
    browser.click("#modes [data-mode=setup]");
    browser.awaitText("#setup", "Only an administrator");
    browser.click("#setup-sign-in");
    browser.enter("#token", Server.ADMIN_TOKEN);
    browser.awaitText("#tools", "Zone");
  }

  @BeforeEach
  void openTheEditor() {
    server.call("PUT", "site", SITE);
    browser.open(server.page());
    browser.click("#modes [data-mode=setup]");
    browser.awaitText("#shapes", "Hall");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.errors()).isEmpty();
  }

  private static void draw(String tool, int... pixels) {
    browser.click("[data-tool=" + tool + "]");
    tap(pixels);
  }

  private static void tap(int... pixels) {
    for (int i = 0; i < pixels.length; i += 2) {
      browser.onMap(pixels[i], pixels[i + 1]).click().perform();
    }
  }

  private static JsonNode save() {
    browser.click("#save");
    browser.awaitText("#save-message", "Saved");
    return server.get("site");
  }

  @Test
  void aZoneIsDrawnAndFires() {
    draw("zone", -60, -60, 60, 60);
    browser.enter("[name=Name]", "Collapse");
    save();
    browser.click("#modes [data-mode=live]");

    browser.eventually(
        () -> {
          server.fix("walker", 12, 10);
          assertThat(browser.text("[data-node=walker]")).contains("Hall");
        });
    assertThat(browser.text("#alerts")).doesNotContain("Collapse");
    browser.eventually(
        () -> {
          server.fix("walker", 20, 10);
          assertThat(browser.text("#alert-list")).contains("Entered Collapse", "walker");
        });
    browser.click("[data-tab=rollcall]");
    browser.awaitText(".area:has(.zone:not(:empty))", "Collapse", "walker");
    browser.click("#alert-list .acknowledge");
    browser.awaitText("#alerts", "No open alerts");
  }

  @Test
  void aPictureIsUploadedAndScaled(@TempDir Path folder) throws IOException {
    Path fake = Files.writeString(folder.resolve("plan.pdf.png"), "%PDF-1.7");
    browser.find("#picture-file").sendKeys(fake.toString());
    browser.awaitText("#picture-error", "plan.pdf.png is not a PNG or JPEG");

    Path black = folder.resolve("plan.png");
    ImageIO.write(new BufferedImage(800, 400, BufferedImage.TYPE_INT_RGB), "png", black.toFile());
    browser.find("#picture-file").sendKeys(black.toString());
    browser.awaitText("#picture-size", "40.0 × 20.0 m");
    double assumed = xUnderTheMouse(200) - xUnderTheMouse(-200);
    tap(-200, 0, 200, 0);
    browser.enter("#real-length", Double.toString(2 * assumed));

    JsonNode bounds = save().at("/plans/0/bounds");
    assertThat(bounds.get(2).asDouble()).isCloseTo(80, withinPercentage(1));
    assertThat(bounds.get(3).asDouble()).isCloseTo(40, withinPercentage(1));

    browser.open(server.page());
    browser.eventually(() -> assertThat(brightnessNorthEastOfTheMiddle()).isLessThan(128));
  }

  private static double xUnderTheMouse(int right) {
    browser.onMap(right, 0).perform();
    return Double.parseDouble(browser.text("#cursor").split("\\s+", -1)[1]);
  }

  private static int brightnessNorthEastOfTheMiddle() {
    try {
      BufferedImage map = ImageIO.read(new ByteArrayInputStream(browser.mapPicture()));
      return map.getRGB(map.getWidth() / 2 + 100, map.getHeight() / 2 - 100) & 0xFF;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void shapesAreMovedDeletedAndRestoredAndTheRestIsKept() {
    JsonNode before = server.get("site");
    draw("wall", -150, 40, 150, 44, 150, 44);
    draw("door", -20, 45, 20, 36);
    draw("anchor", 0, -80);
    browser.enter("[name='x, m']", "20");
    browser.enter("[name='y, m']", "10");
    draw("select");
    browser.onMap(0, 0).clickAndHold().moveByOffset(30, 0).moveByOffset(70, 0).release().perform();
    browser.press(Keys.DELETE);
    assertThat(browser.text("#shapes")).doesNotContain("Anchor");
    browser.click("[aria-label=Undo]");

    JsonNode site = save();
    assertThat(site.findValuesAsText("kind"))
        .containsExactly("tree", "room", "wall", "door", "anchor");
    JsonNode wallY = site.at("/features/2/geometry/coordinates/0/1");
    assertThat(site.at("/features/3/geometry/coordinates"))
        .allSatisfy(end -> assertThat(end.get(1)).isEqualTo(wallY));
    assertThat(site.at("/features/4/geometry/coordinates/0").asDouble())
        .isCloseTo(xUnderTheMouse(100), withinPercentage(1));
    for (String kept : new String[] {"/surveyor", "/features/0", "/features/1"}) {
      assertThat(site.at(kept)).isEqualTo(before.at(kept));
    }
  }

  @Test
  void aRefusalNamesTheShapeAndAnothersEditIsMerged() {
    browser.click("[data-tool=room]");
    browser.click("#rectangles");
    tap(-80, -60, 80, 60, 80, -60, -80, 60, -80, -60);
    browser.click("#save");
    browser.awaitText("#save-message", "Not saved", "Room 1", "crosses itself");
    browser.click("#delete");

    draw("anchor", 0, 0);
    server.call("PUT", "site", SITE.replace("Hall", "Foyer"));
    assertThat(save().findValuesAsText("id")).containsExactly("Foyer", "A1");
  }

  @Test
  void aConflictShowsBothSidesAndAnEarlierVersionComesBack() {
    browser.click("#shapes [value='1']");
    browser.enter("[name=Name]", "Lobby");
    draw("anchor", 0, 0);
    server.call("PUT", "site", SITE.replace("Hall", "Foyer"));
    browser.click("#save");
    browser.awaitText("#conflicts", "Room Hall", "Mine: Lobby", "Theirs: Foyer");
    assertThat(server.get("site").findValuesAsText("id")).containsExactly("Foyer");
    browser.click("#keep-theirs");
    browser.awaitText("#save-message", "Saved");
    assertThat(server.get("site").findValuesAsText("id")).containsExactly("Foyer", "A1");

    browser.click("#versions [value='" + server.get("site/versions").at("/2/version") + "']");
    browser.click("#restore");
    browser.awaitText("#shapes", "Hall");
    assertThat(save().findValuesAsText("id")).containsExactly("Hall");
  }

  @Test
  void keepingMineKeepsMyPictureToo(@TempDir Path folder) throws IOException {
    Path black = folder.resolve("plan.png");
    ImageIO.write(new BufferedImage(800, 400, BufferedImage.TYPE_INT_RGB), "png", black.toFile());
    browser.find("#picture-file").sendKeys(black.toString());
    browser.awaitText("#picture-size", "40.0 × 20.0 m");
    JsonNode mine = save();
    draw("align", 0, 0, 12, 12);
    String other = Base64.getEncoder().encodeToString(HexFormat.of().parseHex("89504e470d0a1a0a"));
    server.call(
        "POST", "site/versions", "{'site':%s,'pictures':{'0':'%s'}}".formatted(mine, other));
    browser.click("#save");
    browser.awaitText("#conflicts", "Floor 0, picture");
    browser.click("#keep-mine");
    browser.awaitText("#save-message", "Saved");
    assertThat(server.get("site").at("/plans/0/revision")).isEqualTo(mine.at("/plans/0/revision"));
    browser.open(server.page());
    // The hall lies over the black picture there, and alone would be white.
    browser.eventually(() -> assertThat(brightnessNorthEastOfTheMiddle()).isLessThan(160));
  }

  @Test
  void slipsOfTheHandLoseNothingAndSaveNoNonsense() {
    draw("wall", -150, 40, 150, 40);
    draw("anchor", 0, -80, 0, -80);
    assertThat(save().findValuesAsText("kind")).containsExactly("tree", "room", "wall", "anchor");
    browser.enter("[name='Height, m']", "-250");
    browser.awaitText("#save-message", "Not saved", "Height");
    browser.enter("[name='x, m']", "3");
    browser.click("#save");
    assertThat(browser.text("#save-message")).startsWith("Not saved");
    browser.enter("[name='Height, m']", "2.5");
    JsonNode anchor = save().at("/features/3/geometry/coordinates");
    assertThat(List.of(anchor.get(0).asDouble(), anchor.get(2).asDouble()))
        .containsExactly(3.0, 2.5);
  }

  /** With north to the right, the hall's far end is 40 m north. A degree there is 111,229 m. */
  @Test
  void aDrawnSiteIsTiedToTheGlobeAndThenTakesPhones() {
    browser.awaitText("#origin", "Not tied");
    browser.find("[name='Its latitude']").sendKeys("50");
    browser.find("[name='Its longitude']").sendKeys("10");
    browser.enter("[name^=North]", "90");
    browser.awaitText("#origin", "latitude 50.000000, longitude 10.000000");
    save();
    browser.click("#modes [data-mode=live]");
    browser.eventually(
        () -> {
          server.call(
              "POST",
              "measurements",
              "{'node':'phone','type':'fix','lat':50.0003,'lon':9.9999,'sigma':1}");
          assertThat(browser.text("[data-node=phone]")).contains("Hall");
        });
  }
}
