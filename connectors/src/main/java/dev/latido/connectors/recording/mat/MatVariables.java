package dev.latido.connectors.recording.mat;

import dev.latido.connectors.recording.RecordingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/** The real matrices at the top level of a MAT file of versions 5 to 7, read whole. */
@API(status = API.Status.INTERNAL)
public final class MatVariables {
  private static final int MOST_BYTES = 200 << 20;
  private static final int HEADER_BYTES = 128;

  private MatVariables() {}

  /** By name, each as {@code [channel][sample]}. Samples run along a matrix's longer side. */
  public static Map<String, double[][]> read(Path file) {
    Map<String, double[][]> variables = new LinkedHashMap<>();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      String header =
          new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), StandardCharsets.ISO_8859_1);
      if (bytes.length > MOST_BYTES || !header.startsWith("MATLAB 5")) {
        throw RecordingException.in(
            file,
            bytes.length > MOST_BYTES
                ? "is over the 200 MB that a MAT file may have"
                : "is no MAT file of versions 5 to 7; save it with -v7, or as CSV");
      }
      parse(file, bytes, variables);
    } catch (IOException e) {
      throw RecordingException.unreadable(file, e);
    }
    return variables;
  }

  private static void parse(Path file, byte[] bytes, Map<String, double[][]> variables) {
    try (MatFile contents = Mat5.newReader(Sources.wrap(bytes)).readMat()) {
      for (MatFile.Entry entry : contents.getEntries()) {
        if (entry.getValue() instanceof Matrix matrix
            && !matrix.isComplex()
            && matrix.getNumDimensions() == 2
            && matrix.getNumElements() > 0) {
          variables.put(entry.getName(), channelsOf(matrix));
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The library allocates whatever a damaged length claims.
      throw RecordingException.in(file, "is damaged, or too large to be read whole");
    }
  }

  private static double[][] channelsOf(Matrix matrix) {
    boolean inRows = matrix.getNumCols() >= matrix.getNumRows();
    double[][] channels =
        new double[Math.min(matrix.getNumRows(), matrix.getNumCols())]
            [Math.max(matrix.getNumRows(), matrix.getNumCols())];
    for (int c = 0; c < channels.length; c++) {
      for (int i = 0; i < channels[c].length; i++) {
        channels[c][i] = inRows ? matrix.getDouble(c, i) : matrix.getDouble(i, c);
      }
    }
    return channels;
  }
}
