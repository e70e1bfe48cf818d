FROM rust:1-bookworm AS build
RUN rustup target add wasm32-unknown-unknown
WORKDIR /source
COPY . .
RUN ROLEWRIGHT_BUNDLE=required cargo build --locked --release --package rolewright

FROM debian:bookworm-slim
RUN useradd --system --uid 10001 --no-create-home rolewright \
    && install -d -m 700 -o rolewright -g rolewright /data
COPY --from=build /source/target/release/rolewright /usr/local/bin/rolewright
COPY LICENSE /usr/share/doc/rolewright/LICENSE
USER 10001
WORKDIR /data
VOLUME /data
ENV DATABASE_URL=sqlite:/data/rolewright.db ROLEWRIGHT_LISTEN=0.0.0.0:3000
EXPOSE 3000
ENTRYPOINT ["rolewright"]
CMD ["serve"]
