package dev.latido.cli.motion;

/** What a filter's output is judged by. */
enum FilterMetric {
  /** Cleaned-against-motion coherence, as a share of moving-against-motion. */
  RESIDUAL_1("residual_band1_percent", "Residual 1 (%)", 1),
  RESIDUAL_2("residual_band2_percent", "Residual 2 (%)", 1),

  /**
   * The output's power in the pulse's band, as a share of the input's. Over 100, noise was added.
   */
  POWER_LEFT("power_left_percent", "Power (%)", 0),

  /** Resting-against-moving coherence, as a share of cleaned-against-moving. */
  SIMILARITY_1("similarity_band1_percent", "Similarity 1 (%)", 1),
  SIMILARITY_2("similarity_band2_percent", "Similarity 2 (%)", 1),

  /** Cleaned-against-resting coherence. */
  RESTING_1("resting_coherence_band1", "Coherence 1", 2),
  RESTING_2("resting_coherence_band2", "Coherence 2", 2),

  /** With the resting hand. */
  CORRELATION("correlation", "Correlation", 3);

  final String column;
  final String title;
  final int decimals;

  FilterMetric(String column, String title, int decimals) {
    this.column = column;
    this.title = title;
    this.decimals = decimals;
  }
}
