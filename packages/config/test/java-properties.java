import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Collectors;

/** Prints one line of JSON for each of the files 0.properties and on: its entries, or null if Java refuses it. */
class PrintProperties {
  public static void main(String[] args) throws Exception {
    for (int index = 0; index < Integer.parseInt(args[1]); index++) {
      Properties properties = new Properties();
      try (Reader reader = Files.newBufferedReader(Path.of(args[0], index + ".properties"))) {
        properties.load(reader);
        System.out.println(properties.stringPropertyNames().stream()
            .map(key -> "[" + quote(key) + "," + quote(properties.getProperty(key)) + "]")
            .collect(Collectors.joining(",", "[", "]")));
      } catch (IllegalArgumentException malformed) {
        System.out.println("null");
      }
    }
  }

  static String quote(String text) {
    return text.chars().mapToObj(unit -> "\\u" + Integer.toHexString(0x10000 + unit).substring(1))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
