-- The views that are more than a table. `stored` has each table as it was written.
-- day_of(time) and is_night(time) are defined by whoever runs this.

CREATE OR REPLACE VIEW alerts AS FROM stored.alerts
QUALIFY row_number() OVER (PARTITION BY patient_id, alert_id, state ORDER BY time) = 1;

CREATE OR REPLACE VIEW incidents AS FROM stored.incidents
QUALIFY row_number() OVER (PARTITION BY patient_id, incident_id, sequence ORDER BY time) = 1;

CREATE OR REPLACE VIEW aggregates AS FROM stored.aggregates
QUALIFY row_number() OVER (PARTITION BY patient_id, cohort, window_s, window_start ORDER BY revision DESC) = 1;

-- The first that is known of a patient also stands for the time before it.
CREATE OR REPLACE VIEW memberships AS
SELECT patient_id, cohorts,
  CASE WHEN row_number() OVER changes = 1 THEN '-infinity'::TIMESTAMPTZ ELSE time END AS since,
  lead(time, 1, 'infinity'::TIMESTAMPTZ) OVER changes AS until
FROM (SELECT DISTINCT patient_id, time, cohorts FROM stored.memberships)
WINDOW changes AS (PARTITION BY patient_id ORDER BY time);

-- The activity extension may be switched off.
CREATE VIEW IF NOT EXISTS activity AS
SELECT '' AS patient_id, now() AS time, 0.0 AS window_s, 0 AS steps, 0.0 AS walking_s, 0.0 AS running_s WHERE false;

CREATE SCHEMA parts;

CREATE MACRO parts.start_of(minute) AS make_timestamptz(minute * 60000000);
CREATE MACRO parts.middle(finish, window_s) AS make_timestamptz(epoch_us(finish) - (window_s * 500000)::BIGINT);

-- A minute has 30 readings. Each is a bit, so that a time which back-fill gave again counts once.
CREATE VIEW parts.readings AS
SELECT *, epoch_us(time) // 60000000 AS minute, 1 << (epoch_us(time) // 2000000 % 30)::INTEGER AS slot
FROM stored.vitals WHERE time >= TIMESTAMPTZ '1970-01-01 00:00:00+00';

CREATE VIEW parts.minutes AS
SELECT patient_id, minute,
  2 * bit_count(bit_or(CASE WHEN heart_rate_reason IN ('NO_SIGNAL', 'SENSOR_OFF') THEN 0 ELSE slot END)) AS worn_s,
  2 * bit_count(bit_or(CASE WHEN heart_rate_bpm IS NULL THEN 0 ELSE slot END)) AS readable_s,
  2 * bit_count(bit_or(CASE WHEN spo2_percent IS NULL THEN 0 ELSE slot END)) AS spo2_readable_s,
  2 * bit_count(bit_or(CASE WHEN spo2_percent < 90 THEN slot ELSE 0 END)) AS spo2_under_90_s,
  min(heart_rate_bpm) AS lowest, max(heart_rate_bpm) AS highest, avg(heart_rate_bpm) AS heart_rate,
  avg(spo2_percent) AS spo2, avg(breaths_per_min) AS breaths,
  bit_count(bit_or(CASE WHEN breaths_per_min IS NULL THEN 0 ELSE slot END)) AS breath_readings,
  -- 0.02 g is where the job, by default, takes a patient to be moving.
  coalesce(avg(activity_g), 0) < 0.02 AS still
FROM parts.readings GROUP BY ALL;

CREATE VIEW parts.vitals_days AS
SELECT patient_id, day_of(parts.start_of(minute)) AS day,
  sum(worn_s)::BIGINT AS worn_s,
  sum(readable_s)::BIGINT AS readable_s,
  min(lowest) AS heart_rate_lowest_bpm,
  weighted_avg(heart_rate, readable_s) AS heart_rate_mean_bpm,
  max(highest) AS heart_rate_highest_bpm,
  CASE WHEN count(*) FILTER (still AND readable_s >= 30) >= 10
    THEN quantile_cont(heart_rate, 0.1) FILTER (still AND readable_s >= 30) END AS heart_rate_resting_bpm,
  sum(spo2_readable_s)::BIGINT AS spo2_readable_s,
  weighted_avg(spo2, spo2_readable_s) AS spo2_mean_percent,
  CASE WHEN count(spo2) > 0 THEN sum(spo2_under_90_s)::BIGINT END AS spo2_under_90_s,
  weighted_avg(breaths, breath_readings) AS breaths_mean_per_min,
  CASE WHEN count(breaths) FILTER (still) >= 10 THEN median(breaths) FILTER (still) END AS breaths_resting_per_min
FROM parts.minutes GROUP BY ALL;

-- A desaturation is 10 s or more at 4 points under the mean of the two minutes before this one.
CREATE VIEW parts.desaturation_days AS
WITH baselines AS (
  SELECT patient_id, minute,
    avg(mean) OVER (PARTITION BY patient_id ORDER BY minute RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING) - 4 AS threshold
  FROM (SELECT patient_id, minute, avg(spo2_percent) AS mean, min(spo2_percent) AS lowest
        FROM parts.readings WHERE spo2_percent IS NOT NULL GROUP BY ALL)
  QUALIFY lowest <= threshold),
lows AS (
  SELECT patient_id, minute, bit_or(slot)::BIGINT AS low
  FROM parts.readings JOIN baselines USING (patient_id, minute)
  WHERE spo2_percent <= threshold GROUP BY ALL),
-- The minute before goes in the lower 30 bits, since a desaturation may begin there.
pairs AS (
  SELECT patient_id, minute,
    (low << 30) | CASE WHEN lag(minute) OVER earlier = minute - 1 THEN lag(low) OVER earlier ELSE 0 END AS low
  FROM lows WINDOW earlier AS (PARTITION BY patient_id ORDER BY minute))
-- A bit is left where five low readings follow one that is not.
SELECT patient_id, day_of(parts.start_of(minute)) AS day,
  sum(bit_count(((low >> 30) & (low >> 29) & (low >> 28) & (low >> 27) & (low >> 26) & ~(low >> 25))))::BIGINT AS desaturations
FROM pairs GROUP BY ALL;

-- Back-filled ECG may cover a time that the PPG had a verdict for. The ECG's counts then.
CREATE VIEW parts.verdicts AS
WITH readable AS NOT MATERIALIZED (
  SELECT *, epoch_us(parts.middle(time, window_s)) // 30000000 AS half_minute FROM stored.rhythm WHERE rhythm <> 'UNREADABLE')
FROM readable WHERE source = 'ECG'
UNION ALL
FROM (FROM readable WHERE source <> 'ECG') ANTI JOIN (FROM readable WHERE source = 'ECG') USING (patient_id, half_minute);

CREATE VIEW parts.rhythm_days AS
SELECT patient_id, day_of(parts.middle(time, window_s)) AS day,
  sum(window_s) AS rhythm_readable_s,
  sum(CASE WHEN rhythm = 'ATRIAL_FIBRILLATION' THEN window_s ELSE 0 END) AS fibrillation_s,
  sum(beats)::BIGINT AS beats,
  sum(ventricular_beats)::BIGINT AS ventricular_beats,
  sum(supraventricular_beats)::BIGINT AS supraventricular_beats,
  sum(pauses)::BIGINT AS pauses,
  max(longest_pause_s) AS longest_pause_s
FROM parts.verdicts GROUP BY ALL;

CREATE VIEW parts.nights AS
SELECT patient_id, day_of(time) AS day,
  coalesce(median(rmssd_ms) FILTER (source = 'ECG'), median(rmssd_ms)) AS night_rmssd_ms,
  coalesce(median(sdnn_ms) FILTER (source = 'ECG'), median(sdnn_ms)) AS night_sdnn_ms
FROM stored.hrv WHERE rmssd_ms IS NOT NULL AND is_night(time) GROUP BY ALL;

CREATE VIEW parts.activity_days AS
SELECT patient_id, day_of(parts.middle(time, window_s)) AS day,
  sum(steps)::BIGINT AS steps, sum(walking_s) AS walking_s, sum(running_s) AS running_s
FROM activity GROUP BY ALL;

CREATE VIEW parts.fall_days AS
SELECT patient_id, day_of(onset) AS day, count(DISTINCT onset) AS falls
FROM stored.alerts WHERE type = 'FALL' AND state = 'RAISED' GROUP BY ALL;

CREATE VIEW parts.incident_days AS
SELECT patient_id, day_of(opened) AS day,
  count(DISTINCT incident_id) AS incidents,
  count(DISTINCT incident_id) FILTER (priority = 'HIGH') AS high_incidents
FROM stored.incidents GROUP BY ALL;

-- A union lets a filter on the patient reach every table. Each column comes from one part.
CREATE VIEW patient_days AS
SELECT patient_id, day,
  max(COLUMNS('^(worn|readable)_s$|^heart_rate_')),
  max(COLUMNS('^rhythm_|^fibrillation_|beats$|pause')),
  max(COLUMNS('^night_')),
  max(COLUMNS('^spo2_')),
  coalesce(max(desaturations), 0) * 3600 / nullif(max(spo2_readable_s), 0) AS desaturations_per_hour,
  max(COLUMNS('^breaths_')),
  max(COLUMNS('^steps$|^walking_|^running_')),
  coalesce(max(falls), CASE WHEN max(steps) IS NOT NULL THEN 0 END) AS falls,
  coalesce(max(COLUMNS('incidents$')), 0)
FROM (
  FROM parts.vitals_days
  UNION ALL BY NAME FROM parts.desaturation_days
  UNION ALL BY NAME FROM parts.rhythm_days
  UNION ALL BY NAME FROM parts.nights
  UNION ALL BY NAME FROM parts.activity_days
  UNION ALL BY NAME FROM parts.fall_days
  UNION ALL BY NAME FROM parts.incident_days)
GROUP BY patient_id, day;

CREATE MACRO parts.ranked() AS
  '^(worn_s|heart_rate_(mean|resting)_bpm|night_rmssd_ms|spo2_mean_percent|desaturations_per_hour|breaths_resting_per_min|steps)$';

-- A patient counts in each cohort that they were in at any time of the day.
CREATE VIEW cohort_days AS
WITH members AS (
  SELECT any_value(d) AS d, list_distinct(['all'] || coalesce(flatten(list(m.cohorts)), [])) AS cohorts
  FROM patient_days d LEFT JOIN memberships m
    ON m.patient_id = d.patient_id AND d.day BETWEEN day_of(m.since) AND day_of(m.until)
  GROUP BY d.patient_id, d.day)
SELECT cohort, day,
  count(*) AS patients,
  100 * sum(readable_s) / nullif(sum(worn_s), 0) AS readable_percent,
  100 * avg((fibrillation_s > 0)::INTEGER) AS with_fibrillation_percent,
  avg(pauses) AS pauses_per_patient,
  avg(falls) AS falls_per_patient,
  avg(incidents) AS incidents_per_patient,
  avg(high_incidents) AS high_incidents_per_patient,
  quantile_cont(COLUMNS(parts.ranked()), 0.05) AS '\0_p05',
  quantile_cont(COLUMNS(parts.ranked()), 0.25) AS '\0_p25',
  quantile_cont(COLUMNS(parts.ranked()), 0.5) AS '\0_p50',
  quantile_cont(COLUMNS(parts.ranked()), 0.75) AS '\0_p75',
  quantile_cont(COLUMNS(parts.ranked()), 0.95) AS '\0_p95'
FROM (SELECT unnest(cohorts) AS cohort, d.* FROM members)
GROUP BY cohort, day;
