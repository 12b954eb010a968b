FROM python:3.11-slim
COPY . /source
RUN pip install --no-cache-dir -c /source/requirements.txt "/source[postgresql]" \
    && rm -r /source \
    && useradd --system --create-home metrology \
    && install -d -o metrology -m 700 /data /files /backups
USER metrology
ENV METROLOGY_HOME=/data METROLOGY_FILES=/files
ENTRYPOINT ["metrology"]
