# The lab with all that it needs, for Docker or Podman. docs/install.md says how to use it.
FROM debian:12-slim
ARG NB_UID=1000
ENV LANG=C.UTF-8
# The .venv of a folder that the dev container mounts belongs to the host.
ENV LAB_VENV=/home/jovyan/venv

COPY scripts/weblog_lab/resources/container.sh /usr/local/bin/container.sh
RUN bash /usr/local/bin/container.sh system bubblewrap maven

USER jovyan
COPY --chown=jovyan:users . /opt/weblog-lab
RUN bash /usr/local/bin/container.sh install

# A published port reaches the container from outside its loopback. The token still guards it.
ENV WEBLOG_LISTEN=0.0.0.0
EXPOSE 8888
WORKDIR /opt/weblog-lab
ENTRYPOINT ["tini", "-g", "--", "bash", "/usr/local/bin/container.sh", "start"]
CMD ["make", "lab"]
