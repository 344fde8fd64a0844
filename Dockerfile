FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/toneout \
    && /opt/toneout/bin/pip install --no-cache-dir -c /source/constraints.txt '/source[postgres]'

FROM python:3.11-slim
COPY --from=build /opt/toneout /opt/toneout
RUN useradd --system --uid 8720 toneout && install -d -o toneout -m 700 /var/lib/toneout
ENV PATH=/opt/toneout/bin:$PATH TONEOUT_HTTP=0.0.0.0:8720
USER toneout
# The plan, .env and any SQLite database.
VOLUME /var/lib/toneout
WORKDIR /var/lib/toneout
EXPOSE 8720
HEALTHCHECK CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8720); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]
ENTRYPOINT ["toneout"]
CMD ["run"]
