# From the repository's root, after mvn package:
#   docker build -f deploy/Dockerfile -t latido:0.1.0 job/pipeline/target
FROM flink:2.2.1-java17

# A volume that is mounted here starts with this owner.
RUN install -d -o flink -g flink /flink-data
COPY --chown=flink:flink latido-job.jar /opt/flink/usrlib/latido-job.jar
