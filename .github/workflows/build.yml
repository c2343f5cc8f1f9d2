# The logic is in .ci/run, tools/release and tools/publish. docs/install.md says which of it has been run.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:
  # A build fits one release of QGIS, which has a new one each month. So the latest of ours is built again each week.
  schedule:
    - cron: "17 4 * * 1"

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  release:
    runs-on: ubuntu-24.04
    outputs:
      # Empty if this run publishes nothing, and the other jobs then take the commit that started it.
      tag: ${{ github.ref_type == 'tag' && github.ref_name || steps.latest.outputs.tag }}
    steps:
      - id: latest
        if: github.event_name == 'schedule'
        run: echo "tag=$(gh release view --json tagName --jq .tagName)" >>"$GITHUB_OUTPUT"
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}

  check:
    needs: release
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 120
    steps:
      # Without Git the checkout would be a bare copy, and the linters ask Git for the files.
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.release.outputs.tag }}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  debian:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        release: [12, 13]
    runs-on: ubuntu-24.04
    container: debian:${{ matrix.release }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.release.outputs.tag }}
      - run: tools/release debian
        env:
          LANG: C.UTF-8
          PPKRIGE_CONTACT: The ppkrige developers <${{ github.repository_owner }}@users.noreply.github.com>
      - uses: actions/upload-artifact@v4
        with:
          name: debian-${{ matrix.release }}
          path: dist/*ppkrige*

  windows:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        include:
          - preset: osgeo4w-ltr
            packages: qgis-ltr qgis-ltr-devel qt5-devel
          - preset: osgeo4w
            packages: qgis qgis-devel qt6-devel
    runs-on: windows-2022
    timeout-minutes: 120
    env:
      OSGEO4W_ROOT: C:\OSGeo4W
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.release.outputs.tag }}
      - uses: echoix/setup-OSGeo4W@v0.2.0
        with:
          root: ${{ env.OSGEO4W_ROOT }}
          packages: ${{ matrix.packages }} gdal-devel geos-devel sqlite3-devel
      - run: pipx install mkdocs
      - run: VCPKG_ROOT=$VCPKG_INSTALLATION_ROOT tools/release ${{ matrix.preset }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.preset }}
          path: dist/*ppkrige*

  macos:
    needs: release
    runs-on: macos-15
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.release.outputs.tag }}
      - run: brew install micromamba
      - run: tools/release conda
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: dist/*ppkrige*

  publish:
    if: needs.release.outputs.tag
    needs: [release, check, debian, windows, macos]
    runs-on: ubuntu-24.04
    environment: github-pages
    permissions:
      contents: write
      id-token: write
      pages: write
    env:
      GH_TOKEN: ${{ github.token }}
      TAG: ${{ needs.release.outputs.tag }}
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.release.outputs.tag }}
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release view "$TAG" >/dev/null || gh release create "$TAG" --notes-file docs/changes.md
      - run: gh release upload "$TAG" --clobber dist/*
      # Whoever has not updated QGIS still needs the earlier builds.
      - run: gh release download "$TAG" --dir dist --skip-existing
      - id: pages
        uses: actions/configure-pages@v5
      - run: tools/publish site "$ADDRESS" dist/*
        env:
          ADDRESS: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - uses: actions/deploy-pages@v4
