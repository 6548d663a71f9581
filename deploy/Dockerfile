# From the repository's root: docker build -f deploy/Dockerfile -t localhost/sallyport:0.1.0 .

# The full image has the compiler and the headers that RE2's addon needs where it cannot be downloaded.
FROM node:24-bookworm AS build
WORKDIR /source
# Only what an install reads, so that a change to the code does not repeat it.
COPY package.json package-lock.json .npmrc ./
COPY tools tools
RUN npm ci --ignore-scripts --no-audit --no-fund && node tools/postinstall.mjs
COPY . .
RUN npm run build && node tools/stage.mjs /app

FROM node:24-bookworm-slim
# A new volume takes its owner from the folder that it covers.
RUN install -d -o 1000 -g 1000 /data /models
COPY --from=build /app /app
ENV SALLYPORT_HOST=0.0.0.0 SALLYPORT_DATA_DIR=/data SALLYPORT_MODEL_DIR=/models
# By number, since Kubernetes cannot tell from a name that it is not root.
USER 1000:1000
WORKDIR /data
EXPOSE 8080 50051
ENTRYPOINT ["node", "/app/dist/sallyport.js"]
CMD ["serve"]
