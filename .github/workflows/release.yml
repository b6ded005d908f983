name: Release

on:
  push:
    branches: [main]

permissions:
  contents: read

# A release that has begun is never cancelled.
concurrency: release

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
        with:
          # Changelogs name the commit that added each changeset.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: "24"
      - run: npm run setup
      # While changesets are pending, this keeps a pull request with the new versions. Merging it publishes them.
      - uses: changesets/action@v1
        with:
          title: Version the packages
          commit: Version the packages
          version: .ci/version.mjs
          publish: npm run release
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
