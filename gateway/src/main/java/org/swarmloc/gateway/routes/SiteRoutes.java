package org.swarmloc.gateway.routes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.swarmloc.gateway.access.Role.ADMIN;
import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Endpoint.Pool;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedPlans;
import org.swarmloc.gateway.sharing.SharedSite;
import org.swarmloc.gateway.sharing.SiteVersions;
import org.swarmloc.gateway.situation.EntityTag;
import org.swarmloc.gateway.situation.SiteInMetres;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.FloorPictures;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;
import org.swarmloc.protocol.text.TextInput;

/** The site, and the pictures of its floors. */
public record SiteRoutes(
    Situation situation, SharedSite siteSync, SharedPlans plans, SiteVersions versions) {
  /** In bytes, as for a site in a file. */
  private static final int MAX_SITE = 32 << 20;

  /** In bytes: a photograph of a plan, from a phone. */
  private static final int MAX_PICTURE = 10 << 20;

  /** In bytes: four of the largest pictures in Base64, and a site. */
  private static final int MAX_WHOLE = 64 << 20;

  /** As for a site in a file. */
  private static final int MAX_VALUES = 2_000_000;

  private static final ByteString PNG = ByteString.copyFrom("\211PNG\r\n\032\n", ISO_8859_1);
  private static final ByteString JPEG = ByteString.copyFrom("\377\330\377", ISO_8859_1);

  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /site", VIEW, call -> reply(call, situation.site(), wantsMetres(call)))
            .withQuery("units"),
        api("GET /site/versions", VIEW, call -> listVersions()).in(Pool.STORAGE),
        api("GET /site/versions/{version}", VIEW, this::version)
            .withQuery("units")
            .in(Pool.STORAGE),
        api("POST /site/versions", ADMIN, this::saveWhole)
            .withQuery("units")
            .withBody(MAX_WHOLE)
            .in(Pool.STORAGE),
        api("PUT /site", ADMIN, this::change)
            .withQuery("units")
            .withBody(MAX_SITE)
            .in(Pool.STORAGE),
        api("GET /site/plans/{floor}", VIEW, this::picture).withQuery("revision").in(Pool.STORAGE),
        api("PUT /site/plans/{floor}", ADMIN, this::save).withBody(MAX_PICTURE).in(Pool.STORAGE),
        api("DELETE /site/plans/{floor}", ADMIN, this::delete).in(Pool.STORAGE));
  }

  private static boolean wantsMetres(Call call) {
    return call.query().oneOf("units", List.of("m")).isPresent();
  }

  private static HttpResponse reply(Call call, TaggedSite site, boolean inMetres) {
    String text = inMetres ? SiteInMetres.of(site.site()).toString() : site.site().geoJson();
    return Replies.tagged(call, site.tag(), ContentTypes.APPLICATION_JSON, text.getBytes(UTF_8));
  }

  private HttpResponse change(Call call) {
    boolean inMetres = wantsMetres(call);
    Site site = Site.parse("site", text(call, MAX_SITE));
    try {
      TaggedSite changed =
          siteSync.change(site, expectedBy(call)).orElseThrow(SiteRoutes::outdated);
      return reply(call, changed, inMetres);
    } catch (StorageException e) {
      throw Problem.forNow(503, "the site is in force, but could not be stored: " + e.getMessage());
    }
  }

  private static Predicate<String> expectedBy(Call call) {
    String expected = call.header("If-Match").orElse("*");
    return tag -> expected.equals("*") || expected.contains(tag.replace("\"", ""));
  }

  private static Problem outdated() {
    return new Problem(412, "the site has changed since you read it; read it again");
  }

  private HttpResponse listVersions() {
    return Replies.json(
        Lists.of(
            versions.list(),
            it ->
                Replies.object()
                    .put("version", it.number())
                    .set("time", Numbers.seconds(it.time()))));
  }

  private HttpResponse version(Call call) {
    Site site =
        Optional.of(call.variable())
            .filter(it -> it.matches("\\d{1,18}"))
            .flatMap(it -> versions.at(Long.parseLong(it)))
            .orElseThrow(
                () ->
                    new Problem(
                        404, "no version " + Ids.quote(call.variable()) + " of the site is kept"));
    return reply(call, TaggedSite.of(site), wantsMetres(call));
  }

  private HttpResponse saveWhole(Call call) {
    boolean inMetres = wantsMetres(call);
    JsonNode body;
    try {
      String text = text(call, MAX_WHOLE);
      Json.requireAtMost("the body", text, MAX_VALUES);
      body = Json.MAPPER.readTree(text);
    } catch (IOException e) {
      throw new Problem(400, "the body is not JSON, or holds a text that is too long");
    }
    JsonNode pictures = body.path("pictures");
    if (!body.path("site").isObject() || !(pictures.isObject() || pictures.isMissingNode())) {
      throw new Problem(
          400, "the body must be like {\"site\": {…}, \"pictures\": {\"0\": \"BASE64\"}}");
    }
    Map<String, FloorPictures.Picture> uploads = new HashMap<>();
    pictures.forEachEntry(
        (floor, text) -> uploads.put(floor(floor), decoded(floor, text.asText())));
    Site site = Site.parse("site", body.get("site").toString());
    return reply(
        call,
        versions.save(site, uploads, expectedBy(call)).orElseThrow(SiteRoutes::outdated),
        inMetres);
  }

  private static FloorPictures.Picture decoded(String floor, String base64) {
    String name = "the picture of floor " + floor;
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(base64);
    } catch (IllegalArgumentException e) {
      throw new Problem(400, name + " is not in Base64");
    }
    if (bytes.length > MAX_PICTURE) {
      throw new Problem(413, name + " is over the limit of " + (MAX_PICTURE >> 20) + " MiB");
    }
    return pictureOf(name, bytes);
  }

  private static String text(Call call, int limit) {
    var text = new StringWriter();
    try (Reader in = TextInput.decode("site", new ByteArrayInputStream(call.unpackedBody(limit)))) {
      in.transferTo(text);
    } catch (IOException e) {
      throw TextInput.failure("site", e);
    }
    return text.toString();
  }

  private HttpResponse picture(Call call) {
    String floor = floor(call.variable());
    FloorPictures.Picture picture =
        call.query()
            .text("revision")
            .map(it -> versions.picture(floor, it))
            .orElseGet(() -> plans.find(floor))
            .orElseThrow(() -> new Problem(404, "floor " + floor + " has no picture"));
    byte[] bytes = picture.bytes().toByteArray();
    return Replies.tagged(
        call, EntityTag.of(bytes), ContentTypes.parse(picture.mediaType()), bytes);
  }

  /** The type comes from the bytes, so that nothing which a browser would run is ever served. */
  private static FloorPictures.Picture pictureOf(String name, byte[] content) {
    ByteString bytes = ByteString.copyFrom(content);
    if (!bytes.startsWith(PNG) && !bytes.startsWith(JPEG)) {
      throw new Problem(415, name + " must be a PNG or JPEG picture");
    }
    String type = bytes.startsWith(PNG) ? "image/png" : "image/jpeg";
    return new FloorPictures.Picture(type, bytes);
  }

  private HttpResponse save(Call call) {
    plans.change(floor(call.variable()), Optional.of(pictureOf("the body", call.body().toArray())));
    return Replies.noContent();
  }

  private HttpResponse delete(Call call) {
    plans.change(floor(call.variable()), Optional.empty());
    return Replies.noContent();
  }

  private static String floor(String given) {
    if (!given.matches("-?\\d{1,3}")) {
      throw new Problem(
          400, "the floor is " + Ids.quote(given) + "; it must be a whole number from -999 to 999");
    }
    return Integer.toString(Integer.parseInt(given));
  }
}
